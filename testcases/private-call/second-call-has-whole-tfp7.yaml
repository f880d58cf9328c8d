format: 1
id: private-call/second-call-has-whole-tfp7
title: A call's identifier is ignored for its own TFP7, and no longer for a repeat of its RELEASE
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-same-id-ignored, private-ringing-released]
configure:
  TFP7: { to: 1s, at_least: 400ms + 16 * $allowance }
preamble:
  - use: call-as-callee
  - use: peer-hangs-up
  - use: call-as-caller
  - use: peer-hangs-up
  - wait: TFP7 / 4
  - use: ring
  - use: peer-hangs-up
steps:
  - send: PRIVATE CALL RELEASE
    at: TFP7 / 2
    before: TFP7
  - expect: PRIVATE CALL RELEASE ACK
    requirement: private-ringing-released
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP7 * 7/8 - $allowance
    before: TFP7
    from: ended
  - expect: nothing
    for: TFP7 / 8
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP7 * 9/8 + $allowance
    from: ended
  - expect: PRIVATE CALL RINGING
