format: 1
fragment: user-accepts
description: The user accepts the call that is ringing, and the peer's ACCEPT ACK is labelled `established`.
steps:
  - user: accept
    before: TFP2
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
    label: established
