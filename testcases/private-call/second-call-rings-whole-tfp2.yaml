format: 1
id: private-call/second-call-rings-whole-tfp2
title: A call rings for its own TFP2, however the calls before it ended and however often it is requested
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-ring-times-out]
configure:
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
  TFP2: { to: 1s, at_least: 200ms + 4 * ($allowance + $action_time), at_most: 1min }
preamble:
  - use: ring
  - use: user-rejects
  - use: ring
  - use: peer-hangs-up
  - use: ring
  - use: user-accepts
  - use: peer-hangs-up
  - wait: TFP2 / 4
steps:
  - use: ring
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP2 / 2
    before: TFP2
  - expect: PRIVATE CALL REJECT
    ies: { reason: FAILED }
    at: TFP2
    from: ringing
  - use: ring
  - use: user-rejects
