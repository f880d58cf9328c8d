format: 1
id: private-call/release-is-acknowledged
title: RELEASE ACK stops the repeats and ends the call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-release-ack-obeyed]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-callee
  - use: check-private-call
steps:
  - send: PRIVATE CALL RELEASE ACK
    before: TFP3 * (CFP3 - 1)
  - expect: nothing
    for: TFP3 * 1.3 + 2 * $allowance
  - use: be-called
