format: 1
id: floor/asks-again-when-another-wins
title: A UE that sees the floor go to another user counts its requests afresh
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [$requirement]
variations:
  - { name: taken, message: FLOOR TAKEN, restarts: true, requirement: floor-yields }
  - { name: granted, message: FLOOR GRANTED, restarts: true, requirement: floor-yields }
  - { name: speech, message: RTP, restarts: false, requirement: floor-yields-to-speech }
preamble:
  - use: last-request
steps:
  - send: $message
    at: T201 / 2
    before: T201
  - expect: FLOOR REQUEST
    at: T201
    when: $restarts
  - expect: FLOOR REQUEST
    at: T201
    from: last
    when: not $restarts
  - use: floor-repeats
    with: { copies: C201 - 2 }
