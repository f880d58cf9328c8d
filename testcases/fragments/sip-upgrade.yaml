format: 1
fragment: sip-upgrade
description: The user raises the running call to an emergency or an imminent peril, and the server grants that.
parameters: { emergency: true }
steps:
  - when: $emergency
    steps:
      - user: upgrade
        call_type: emergency
      - expect: RE-INVITE
        ies: { emergency_ind: true, alert_ind: present, imminentperil_ind: absent, resource_priority: $emergency_priority }
  - when: not $emergency
    steps:
      - user: upgrade
        call_type: imminent_peril
      - expect: RE-INVITE
        ies: { imminentperil_ind: true, emergency_ind: absent, resource_priority: $imminent_peril_priority }
  - use: sip-grant
