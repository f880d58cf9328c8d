format: 1
fragment: user-hangs-up
description: The user releases the private call. The peer's acknowledgement is labelled `ended`.
steps:
  - use: check-private-call
  - send: PRIVATE CALL RELEASE ACK
    before: TFP3 * (CFP3 - 1)
    label: ended
