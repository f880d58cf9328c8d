format: 1
fragment: peer-cancels
description: The peer cancels the private emergency.
steps:
  - send: PRIVATE EMERGENCY CALL CANCEL
  - expect: PRIVATE EMERGENCY CALL CANCEL ACK
