format: 1
id: priority-id/live-priority-is-not-reported
title: A new priority, and a repeat of it, get no PRIORITY ENDED
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [only-ended-priority-reported]
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
  - send: GROUP CALL EMERGENCY END
  - use: check-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, priority_id: 4711 + 256 }
  - send: GROUP CALL ANNOUNCEMENT
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril, priority_id: 4711 + 1 }
  - expect: nothing
    for: 150ms
  - use: check-call
