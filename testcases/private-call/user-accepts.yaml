format: 1
id: private-call/user-accepts
title: The user's acceptance sends ACCEPT, and the call outlasts TFP2
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-user-accepts]
configure:
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
  TFP2: { to: 1s, at_least: 200ms + 2 * ($allowance + $action_time), at_most: 1min }
  TFP5: { at_least: 2 * TFP2 + 10s }
preamble:
  - use: ring
steps:
  - user: accept
    before: TFP2
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - expect: nothing
    for: TFP2 * 9/8
    from: ringing
  - use: check-private-call
