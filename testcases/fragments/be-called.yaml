format: 1
fragment: be-called
description: The peer makes an automatic call, and the device's first ACCEPT is labelled `accepted`.
parameters:
  call_type: PRIVATE CALL
steps:
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { call_type: $call_type }
  - expect: PRIVATE CALL ACCEPT
    save: { answer_sdp: sdp }
    label: accepted
