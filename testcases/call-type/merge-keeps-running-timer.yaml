format: 1
id: call-type/merge-keeps-running-timer
title: A merge of two emergencies leaves TFG13 running as it was
profiles: [mcptt]
tags: [call-type]
requirements: [merge-starts-timer]
peers: [other]
configure:
  EmergencyCallCancel: { to: 30s, at_least: 10s + 2 * ($clock_error + $action_time) }
  MaxDuration: { at_least: EmergencyCallCancel + 1min }
preamble:
  - use: join-call
    with: { call_type: emergency, started: $now - EmergencyCallCancel + 3s + 2 * ($clock_error + $action_time) }
  - let: { end: $start + EmergencyCallCancel }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_type: emergency, call_start_time: $start - 1s, last_change_time: $now }
  - use: check-type-times-out
    with: { end: $end }
