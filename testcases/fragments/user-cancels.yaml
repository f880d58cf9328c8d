format: 1
fragment: user-cancels
description: The user cancels the private emergency, and the peer acknowledges that.
steps:
  - use: check-emergency
  - send: PRIVATE EMERGENCY CALL CANCEL ACK
    before: TFP6 * (CFP6 - 1)
