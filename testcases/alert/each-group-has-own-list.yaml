format: 1
id: alert/each-group-has-own-list
title: A user's alerts in two groups are acknowledged and cancelled each in its own
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-per-group]
configure:
  TFE1: { at_least: 1s + 16 * $allowance }
preamble:
  - use: hear-alert
steps:
  - send: GROUP EMERGENCY ALERT
    ies: { group_id: $other_group }
  - expect: GROUP EMERGENCY ALERT ACK
    ies: { group_id: $other_group, originating_user: $peer }
  - send: GROUP EMERGENCY ALERT CANCEL
    ies: { group_id: $other_group }
  - expect: GROUP EMERGENCY ALERT CANCEL ACK
    ies: { group_id: $other_group, originating_user: $peer }
  - use: hear-cancel
