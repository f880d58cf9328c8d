format: 1
fragment: peer-hangs-up
description: The peer releases the private call. The acknowledgement is labelled `ended`.
steps:
  - send: PRIVATE CALL RELEASE
  - expect: PRIVATE CALL RELEASE ACK
    label: ended
