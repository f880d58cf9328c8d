format: 1
id: private-call/late-request-is-no-upgrade
title: A late copy of an ordinary call's request gets no answer
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-unexpected-ignored]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-callee
steps:
  # Any sooner, an answer could pass for a repeat that crossed the ACCEPT ACK.
  - send: PRIVATE CALL SETUP REQUEST
    at: 20ms + 2 * $allowance
  - expect: nothing
    for: 200ms
  - use: check-private-call
