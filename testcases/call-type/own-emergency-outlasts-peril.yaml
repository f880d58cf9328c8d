format: 1
id: call-type/own-emergency-outlasts-peril
title: The user's emergency goes on when the imminent peril before it would have run out
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [upgrade-starts-timer]
configure:
  ImminentPerilCallCancel: { to: 30s, at_least: 3s + 2 * ($clock_error + $allowance + $action_time) }
  EmergencyCallCancel: { at_least: ImminentPerilCallCancel + 10s + 4 * ($clock_error + $allowance + $action_time) }
  MaxDuration: { at_least: ImminentPerilCallCancel + 1min }
preamble:
  - use: join-call
    with:
      call_type: imminent peril
      started: $now - ImminentPerilCallCancel + 2s + 2 * ($clock_error + $allowance + $action_time)
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: current, last_change_user: $device }
steps:
  - wait: $start + ImminentPerilCallCancel + 1400ms + $clock_error + $allowance
  - send: GROUP CALL IMMINENT PERIL END
    adopt: false
  - use: check-call
