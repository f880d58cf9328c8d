format: 1
id: alert/own-alert-keeps-list
title: Raising and cancelling the user's alert leaves other users on the list
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-acked-once, alert-cancel-acked]
configure:
  TFE1: { at_least: 1s + 8 * ($allowance + $action_time) }
preamble:
  - use: hear-alert
  - use: raise-alert
  - use: cancel-alert
steps:
  - send: GROUP EMERGENCY ALERT
    before: TFE1
    from: alerted
  - expect: nothing
    for: 100ms
  - use: hear-cancel
    requirement: alert-cancel-acked
