format: 1
id: floor/asks-again-when-another-wins
title: A UE that sees the floor go to another user goes on asking, and does not take it
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-yields]
configure:
  T201: { at_least: 40ms + 8 * $allowance + 4 * $action_time }
variations:
  - { name: taken, message: FLOOR TAKEN }
  - { name: granted, message: FLOOR GRANTED }
  - { name: speech, message: RTP }
preamble:
  - use: last-request
steps:
  - send: $message
    at: T201 / 2
    before: T201
  - expect: FLOOR REQUEST
    within: T201 + $response
