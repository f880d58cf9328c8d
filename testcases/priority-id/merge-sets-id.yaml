format: 1
id: priority-id/merge-sets-id
title: A merge takes the winning call's identifier
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [merge-adopts-priority-id]
preamble:
  - use: join-call
    with: { call_type: imminent peril, priority_id: 4711 }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: emergency, priority_id: 815 }
  - use: check-call
