format: 1
id: private-call/cancel-of-another-call
title: A CANCEL with another call identifier gets no answer
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-acked]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: call-as-callee
    with: { call_type: EMERGENCY PRIVATE CALL }
steps:
  - send: PRIVATE EMERGENCY CALL CANCEL
    ies: { call_id: $call.call_id + 1 }
    adopt: false
  - send: PRIVATE EMERGENCY CALL CANCEL
    ies: { call_id: $call.call_id + 256 }
    adopt: false
  - expect: nothing
    for: 200ms
