format: 1
id: broadcast/between-group-calls
title: A broadcast and the group calls before and after it take nothing from each other
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast, group-call]
requirements: [broadcast-sent, broadcast-ended, call-rejoined]
configure:
  TFB1: { at_least: 2s + 8 * ($allowance + $action_time) }
  TFG5: { to: 30s, at_least: 1s + 12 * ($allowance + $action_time) }
preamble:
  - use: join-call
    with: { call_type: emergency }
  - use: leave-call
  - use: waive-call-type
  - let: { group_sdp: $call.sdp }
steps:
  - user: start_broadcast
  - expect: GROUP CALL BROADCAST
    new_call: true
    ies: { call_type: BROADCAST GROUP CALL, originating_user: $device, sdp: { not: $group_sdp } }
  - send: GROUP CALL EMERGENCY END
    new_call: true
    ies: { call_id: $call.call_id }
    adopt: false
  - use: check-out-of-call
  - use: end-broadcast
    requirement: broadcast-ended
  - user: start_group_call
    before: TFG5
    from: left
  - use: check-call
    requirement: call-rejoined
