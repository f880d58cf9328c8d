format: 1
id: group-call/max-duration-after-changes
title: No change of type lengthens a call, and TFG5 follows it
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call, call-type]
requirements: [max-duration, tfg5-expiry]
peers: [other]
configure:
  user_ack_required: true
  MaxDuration: { to: 1min, at_least: 40s + 8 * $action_time }
  TFG5: { to: 1s, at_most: 30s }
anchors:
  - &own_change { last_change_time: any, last_change_user: $device }
preamble:
  - use: join-call
    with:
      started: $now - MaxDuration + 4s + 3 * $clock_error + 8 * ($allowance + $action_time)
      changed_at: $now - 30s
      confirm_mode: true
  # A timer that is restarted from here on runs out well after the second that the device may add.
  - wait: 1600ms + $clock_error
  - use: every-change
    with: { second_user: $other }
  - user: upgrade
    call_type: imminent peril
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { <<: *own_change, call_type: imminent peril, priority_id: any }
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL IMMINENT PERIL END
    only: [mcptt-priority-id]
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { <<: *own_change, call_type: emergency, priority_id: any }
  - user: downgrade
    before: $start + MaxDuration - $clock_error
  - expect: GROUP CALL EMERGENCY END
    ies: *own_change
steps:
  - wait: $start + MaxDuration + 1200ms + $clock_error + $allowance + $action_time
  - user: upgrade
    call_type: emergency
  - use: check-out-of-call
  - wait: $start + MaxDuration + 1200ms + $clock_error + TFG5 * 9/8 + 2 * ($allowance + $action_time)
  - use: check-idle
    requirement: tfg5-expiry
