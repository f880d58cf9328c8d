format: 1
id: alert/each-group-has-own-alert
title: The user's alerts in two groups are raised, repeated and cancelled each by itself
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-per-group]
configure:
  TFE2: { to: 1s, at_least: 100ms + 4 * $allowance, at_most: 10s }
preamble:
  - user: raise_alert
    group: $other_group
  - expect: GROUP EMERGENCY ALERT
    ies: { group_id: $other_group, originating_user: $device }
steps:
  - use: raise-alert
  - use: cancel-alert
  - expect: GROUP EMERGENCY ALERT
    ies: { group_id: $other_group }
    within: TFE2 + $response
  - user: cancel_alert
    group: $other_group
  - expect: GROUP EMERGENCY ALERT CANCEL
    ies: { group_id: $other_group }
