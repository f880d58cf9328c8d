format: 1
id: priority-id/correction-sets-id
title: The identifier in an adopted PRIORITY ENDED becomes the current one
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-ended-id-stored]
preamble:
  - use: join-call
    with: { call_type: imminent peril, priority_id: 4711 }
steps:
  - send: GROUP CALL PRIORITY ENDED
    ies: { call_type: emergency, priority_id: 815 }
  - use: check-call
