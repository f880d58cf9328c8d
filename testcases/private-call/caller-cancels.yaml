format: 1
id: private-call/caller-cancels
title: A user who gives up before the answer sends RELEASE in place of more requests
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-cancelled]
configure:
  TFP9: { at_least: 1s + 8 * ($allowance + $action_time) }
preamble:
  - use: dial
    with: { mode: manual }
steps:
  - user: release
    before: 1s + 8 * ($allowance + $action_time)
  - expect: PRIVATE CALL RELEASE
  - send: PRIVATE CALL RELEASE ACK
  - expect: nothing
    for: TFP1 * 1.3 + 2 * $allowance
