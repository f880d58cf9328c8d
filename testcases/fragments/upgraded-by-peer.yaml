format: 1
fragment: upgraded-by-peer
description: The peer calls, and upgrades the call. The device's ACCEPT for that is labelled `upgraded`.
steps:
  - use: call-as-callee
  - send: PRIVATE CALL SETUP REQUEST
    ies: { call_type: EMERGENCY PRIVATE CALL }
  - expect: PRIVATE CALL ACCEPT
    label: upgraded
