format: 1
id: alert/each-group-has-own-list
title: A user's alerts in two groups are acknowledged, cancelled and forgotten each by itself
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-per-group]
configure:
  TFE1: { to: 1s, at_least: 600ms + 16 * $allowance, at_most: 1min }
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
  - use: hear-alert
  - send: GROUP EMERGENCY ALERT
    ies: { group_id: $other_group }
  - expect: GROUP EMERGENCY ALERT ACK
    ies: { group_id: $other_group, originating_user: $peer }
  - wait: TFE1 * 9/8 + $allowance
  - use: hear-alert
