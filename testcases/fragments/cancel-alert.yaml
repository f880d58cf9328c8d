format: 1
fragment: cancel-alert
description: The user cancels their alert.
steps:
  - user: cancel_alert
  - expect: GROUP EMERGENCY ALERT CANCEL
    ies: { originating_user: $device }
