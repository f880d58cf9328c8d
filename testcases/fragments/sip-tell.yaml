format: 1
fragment: sip-tell
description: The server tells the client that another user has raised or cancelled the group's state.
parameters: { emergency_ind: default, alert_ind: default, imminentperil_ind: default, priority: }
steps:
  - send: RE-INVITE
    ies: { emergency_ind: $emergency_ind, alert_ind: $alert_ind, imminentperil_ind: $imminentperil_ind, resource_priority: $priority }
  - expect: SIP RESPONSE
    ies: { status: 200, sdp: { pattern: '(?m)^m=audio ' } }
  - expect: nothing
    for: 200ms
