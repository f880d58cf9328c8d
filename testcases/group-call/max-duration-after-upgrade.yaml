format: 1
id: group-call/max-duration-after-upgrade
title: An upgrade does not lengthen the call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call, call-type]
requirements: [max-duration]
configure:
  MaxDuration: { to: 1min, at_least: 10s + 4 * $action_time }
preamble:
  - use: join-call
    with: { started: $now - MaxDuration + 3s + 2 * ($clock_error + $allowance) + 4 * $action_time }
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: any, last_change_user: $device, priority_id: any }
steps:
  - use: check-call-ends
    with: { end: $start + MaxDuration }
