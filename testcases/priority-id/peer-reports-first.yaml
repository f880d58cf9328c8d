format: 1
id: priority-id/peer-reports-first
title: A peer's PRIORITY ENDED stops TFG14, and the next stale announcement starts it again
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [tfg14-cancelled]
peers: [other]
variations:
  - { name: call-is-basic, message: GROUP CALL EMERGENCY END, id: 4711 }
  - { name: call-is-emergency, message: GROUP CALL ANNOUNCEMENT, id: 815 }
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
  - send: $message
    ies: { priority_id: $id, last_change_time: $start + 2s, last_change_user: $other }
  - use: check-call
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        ies: { call_type: emergency, priority_id: 4711, last_change_time: $start, last_change_user: $peer }
        adopt: false
      - send: GROUP CALL PRIORITY ENDED
      - expect_no: GROUP CALL PRIORITY ENDED
        for: 150ms
        race: true
  - use: check-ended
    with: { call_type: emergency, priority_id: 4711 }
