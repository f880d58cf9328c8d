format: 1
id: call-type/emergency-outlasts-peril
title: An emergency goes on when the imminent peril before it would have run out
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [adopted-change-starts-timer]
peers: [other]
configure:
  ImminentPerilCallCancel: { to: 30s, at_least: 3s + 2 * ($clock_error + $action_time) }
  EmergencyCallCancel: { at_least: 10s + 4 * ($clock_error + $allowance + $action_time) }
  MaxDuration: { at_least: ImminentPerilCallCancel + 1min }
preamble:
  - use: join-call
    with: { call_type: imminent peril, started: $now - ImminentPerilCallCancel + 2s + 2 * ($clock_error + $action_time) }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: $now, last_change_user: $other }
  - wait: $start + ImminentPerilCallCancel + 1400ms + $clock_error + $allowance
  - use: check-call
