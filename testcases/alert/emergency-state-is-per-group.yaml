format: 1
id: alert/emergency-state-is-per-group
title: The user's alert in one group does not make a call in another an emergency
profiles: [mcptt, mcptt-priority-id]
tags: [alert, call-type]
requirements: [alert-state-per-group]
preamble:
  - user: raise_alert
    group: $other_group
  - expect: GROUP EMERGENCY ALERT
    ies: { group_id: $other_group }
steps:
  - use: originate-call
  - user: cancel_alert
    group: $other_group
  - expect: GROUP EMERGENCY ALERT CANCEL
    ies: { group_id: $other_group }
