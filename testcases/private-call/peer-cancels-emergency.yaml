format: 1
id: private-call/peer-cancels-emergency
title: Each copy of the peer's CANCEL is acknowledged, and the call is ordinary again
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-acked]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: call-as-callee
    with: { call_type: EMERGENCY PRIVATE CALL }
steps:
  - repeat: 2
    steps:
      - send: PRIVATE EMERGENCY CALL CANCEL
      - expect: PRIVATE EMERGENCY CALL CANCEL ACK
  - use: check-ordinary
