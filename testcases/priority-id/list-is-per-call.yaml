format: 1
id: priority-id/list-is-per-call
title: An identifier that ended in an earlier call, or in another group, is a live one here
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [only-ended-priority-reported]
variations:
  - { name: earlier-call, earlier: $group }
  - { name: other-group, earlier: $other_group }
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
preamble:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { group_id: $earlier, call_type: emergency, priority_id: 4711 }
  - user: accept
    when: user_ack_required
  - send: GROUP CALL EMERGENCY END
    ies: { group_id: $earlier }
  - use: forget-call
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, priority_id: 4711 }
  - expect: nothing
    for: 150ms
  - use: check-call
