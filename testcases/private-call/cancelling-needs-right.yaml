format: 1
id: private-call/cancelling-needs-right
title: A user with no right to do so cannot cancel the peer's emergency
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-needs-right]
lacks: [end-others-private-emergency]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: call-as-callee
    with: { call_type: EMERGENCY PRIVATE CALL }
steps:
  - user: downgrade
  - expect: nothing
    for: 200ms
