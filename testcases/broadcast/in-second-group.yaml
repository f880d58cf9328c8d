format: 1
id: broadcast/in-second-group
title: A broadcast in one group takes nothing from a peer's broadcast that was left in another
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-sent, broadcast-repeated, broadcast-ended, broadcast-end-obeyed]
configure:
  TFB2: { to: 1s, at_most: 10s }
  TFB1: { at_least: 4 * TFB2 + 30s + 24 * ($allowance + $action_time) }
preamble:
  - use: hear-broadcast
  - user: release
steps:
  - user: start_broadcast
    group: $other_group
  - expect: GROUP CALL BROADCAST
    new_call: true
    ies: { group_id: $other_group, call_type: BROADCAST GROUP CALL, originating_user: $device }
    label: started
  - send: GROUP CALL BROADCAST END
  - expect: GROUP CALL BROADCAST
    ies: { group_id: $other_group }
    at: TFB2
    from: started
    requirement: broadcast-repeated
  - user: release
  - expect: GROUP CALL BROADCAST END
    ies: { group_id: $other_group }
    requirement: broadcast-ended
  - use: start-broadcast
    requirement: broadcast-end-obeyed
