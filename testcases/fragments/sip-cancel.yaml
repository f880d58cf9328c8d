format: 1
fragment: sip-cancel
description: The user cancels the call's emergency or imminent peril, and the server grants that.
parameters: { emergency: true }
steps:
  - user: downgrade
  # A client may cancel the user's alert along with the emergency.
  - expect: RE-INVITE
    when: $emergency
    ies: { emergency_ind: false, alert_ind: { not: true }, imminentperil_ind: absent, resource_priority: $normal_priority }
  # That this one states a priority at all has a single source, so the rules for every message judge it.
  - expect: RE-INVITE
    when: not $emergency
    ies: { imminentperil_ind: false, emergency_ind: absent }
  - use: sip-grant
