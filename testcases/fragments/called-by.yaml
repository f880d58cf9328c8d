format: 1
fragment: called-by
description: The `caller` makes an automatic call with this `call_id`, which the device must accept.
parameters:
  caller:
  call_id:
steps:
  - send: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { call_id: $call_id, caller: $caller }
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
