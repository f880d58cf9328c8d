format: 1
fragment: call-as-callee
description: As be-called, and the peer's ACCEPT ACK is labelled `established`.
parameters:
  call_type: PRIVATE CALL
steps:
  - use: be-called
    with: { call_type: $call_type }
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
    label: established
