format: 1
fragment: hear-cancel
description: A peer who is on the device's list cancels their alert. The device must acknowledge that.
parameters:
  user: $peer
steps:
  - send: GROUP EMERGENCY ALERT CANCEL
    ies: { originating_user: $user, sending_user: $user }
  - expect: GROUP EMERGENCY ALERT CANCEL ACK
    ies: { originating_user: $user }
