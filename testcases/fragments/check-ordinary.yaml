format: 1
fragment: check-ordinary
description: The private call must be an ordinary one, which the device shows by upgrading it.
steps:
  - user: upgrade
    call_type: emergency
  - expect: PRIVATE CALL SETUP REQUEST
    ies: { commencement: automatic, call_type: EMERGENCY PRIVATE CALL, caller: $device, callee: $peer }
    save: { offer: sdp }
    label: upgrade
