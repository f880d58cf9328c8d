format: 1
id: alert/second-alert
title: A second alert has its own TFE2 and stays the user's, whatever peers send meanwhile
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-repeated, alert-sent, alert-acked, alert-cancel-acked, alert-cancelled]
configure:
  TFE2: { to: 1s, at_least: 100ms + 8 * $allowance, at_most: 10s }
  TFE1: { at_least: 1s + 8 * ($allowance + $action_time) }
preamble:
  - use: raise-alert
  - send: GROUP EMERGENCY ALERT ACK
    ies: { originating_user: $device }
  - use: cancel-alert
  - send: GROUP EMERGENCY ALERT CANCEL ACK
    ies: { originating_user: $device }
  - wait: TFE2 / 4
steps:
  - use: raise-alert
    requirement: alert-sent
  - wait: TFE2 / 4
  - use: hear-alert
    requirement: alert-acked
  - send: GROUP EMERGENCY ALERT
  - use: hear-cancel
    requirement: alert-cancel-acked
  - use: hear-alert
    requirement: alert-cancel-acked
  - expect: GROUP EMERGENCY ALERT
    at: TFE2
    from: alert
  - use: cancel-alert
    requirement: alert-cancelled
