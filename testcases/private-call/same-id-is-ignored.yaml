format: 1
id: private-call/same-id-is-ignored
title: For TFP7 after a call its request is ignored, and after that it is a new call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-same-id-ignored]
configure:
  TFP5: { at_least: 1min }
  TFP7: { to: 1s, at_least: 400ms + 16 * $allowance }
preamble:
  - use: call-as-callee
  - send: PRIVATE CALL RELEASE
  - expect: PRIVATE CALL RELEASE ACK
    label: ended
steps:
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP7 * 7/8 - $allowance
    before: TFP7
  - expect: nothing
    for: TFP7 / 4
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP7 * 9/8 + $allowance
    from: ended
  - expect: PRIVATE CALL ACCEPT
