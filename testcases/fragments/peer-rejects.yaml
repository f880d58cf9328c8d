format: 1
fragment: peer-rejects
description: The peer rejects the request that the device has just sent.
steps:
  - send: PRIVATE CALL REJECT
    before: TFP1 * (CFP1 - 1)
    label: ended
