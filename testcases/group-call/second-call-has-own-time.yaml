format: 1
id: group-call/second-call-has-own-time
title: A call goes on when the call before it, and its emergency, would have run out
profiles: [mcptt, mcvideo]
tags: [group-call, call-type]
requirements: [tfg6-remainder]
configure:
  TFG5: { to: 1s, at_most: 20s }
  EmergencyCallCancel: { to: 1min, at_least: 30s + 2 * TFG5 + 8 * ($clock_error + $action_time) }
  MaxDuration: { to: EmergencyCallCancel, at_least: EmergencyCallCancel }
preamble:
  - let: { end: $now + TFG5 * 9/8 + 1200ms + 2 * $clock_error + 4 * ($allowance + $action_time) }
  - use: join-call
    with: { call_type: emergency, started: $end - MaxDuration, changed_at: $end - EmergencyCallCancel }
  - use: forget-call
steps:
  - use: join-call
    with: { call_type: emergency, started: $now }
  - wait: $end + 1200ms + $clock_error + $allowance
  - use: check-call
