format: 1
fragment: hear-alert
description: A peer who is not on the device's list sends an alert, labelled `alerted`. The device must acknowledge it.
parameters:
  user: $peer
steps:
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $user }
    label: alerted
  - expect: GROUP EMERGENCY ALERT ACK
    ies: { originating_user: $user }
