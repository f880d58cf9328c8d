format: 1
fragment: raise-alert
description: The user raises an alert, whose first message is labelled `alert`.
steps:
  - user: raise_alert
  - expect: GROUP EMERGENCY ALERT
    ies: { originating_user: $device }
    label: alert
