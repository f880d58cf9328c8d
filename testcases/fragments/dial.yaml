format: 1
fragment: dial
description: The user calls the peer. The first request is labelled `request`.
parameters:
  mode: automatic
  call_type: basic
  sent_type: PRIVATE CALL
steps:
  - use: private-timers
  - user: start_private_call
    commencement: $mode
    call_type: $call_type
  - expect: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { commencement: $mode, call_type: $sent_type, caller: $device, callee: $peer }
    save: { offer: sdp }
    label: request
