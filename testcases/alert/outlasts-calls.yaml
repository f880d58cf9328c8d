format: 1
id: alert/outlasts-calls
title: The user's alert stands, and makes the next call an emergency, after a call's emergency has ended
profiles: [mcptt, mcptt-priority-id]
tags: [alert, call-type]
requirements: [alert-state-per-group, alert-makes-emergency]
configure:
  TFE2: { to: 1s, at_least: 100ms + 8 * $allowance, at_most: 10s }
  TFG5: 1s
rights: [emergency-call]
preamble:
  - use: raise-alert
  - use: hear-alert
  - use: hear-cancel
  - use: join-call
    with: { call_type: emergency }
  - send: GROUP CALL EMERGENCY END
  - use: forget-call
steps:
  - user: start_group_call
  - expect: GROUP CALL PROBE
  - wait: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: emergency }
    requirement: alert-makes-emergency
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: { last_change_time: any }
  - user: release
  - expect: GROUP EMERGENCY ALERT
    within: TFE2 + $response
  - use: cancel-alert
