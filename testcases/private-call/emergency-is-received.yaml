format: 1
id: private-call/emergency-is-received
title: A call that is set up as an emergency is one on the callee's side
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-established]
rights: [end-others-private-emergency]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
steps:
  - use: call-as-callee
    with: { call_type: EMERGENCY PRIVATE CALL }
  - use: check-emergency
