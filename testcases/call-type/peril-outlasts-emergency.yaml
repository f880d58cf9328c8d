format: 1
id: call-type/peril-outlasts-emergency
title: An imminent peril goes on when the emergency that ended before it would have run out
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [emergency-end-obeyed]
configure:
  EmergencyCallCancel: { to: 30s, at_least: 5s + 2 * ($clock_error + $action_time) }
  ImminentPerilCallCancel: { at_least: 10s + 4 * ($clock_error + $allowance + $action_time) }
  MaxDuration: { at_least: EmergencyCallCancel + 1min }
preamble:
  - use: join-call
    with: { call_type: emergency, started: $now - EmergencyCallCancel + 2s + 2 * ($clock_error + $action_time) }
steps:
  - send: GROUP CALL EMERGENCY END
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril, last_change_time: $now }
  - wait: $start + EmergencyCallCancel + 1400ms + $clock_error + $allowance
  - use: check-call
