format: 1
id: priority-id/peer-end-is-listed
title: A priority that another user ended is not revived by the upgrader's announcement
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [ended-priority-listed, ended-priority-not-revived]
peers: [other]
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: join-call
    with: { call_type: $type, priority_id: 4711 }
  - send: $end
    by: other
  - use: check-call
steps:
  - use: check-ended
    with: { call_type: $type, priority_id: 4711 }
