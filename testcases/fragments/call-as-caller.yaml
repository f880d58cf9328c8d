format: 1
fragment: call-as-caller
description: The user calls the peer, who accepts. The device's ACCEPT ACK is labelled `established`.
parameters:
  call_type: basic
  sent_type: PRIVATE CALL
steps:
  - use: dial
    with: { call_type: $call_type, sent_type: $sent_type }
  - send: PRIVATE CALL ACCEPT
    before: TFP1 * CFP1
  - expect: PRIVATE CALL ACCEPT ACK
    label: established
