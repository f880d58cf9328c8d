format: 1
id: priority-id/correction-with-current-id
title: PRIORITY ENDED with the device's current identifier leaves its call type as it is
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-ended-same-id]
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
steps:
  - send: GROUP CALL PRIORITY ENDED
  - call: { last_change_time: any, last_change_user: any, priority_id: any }
  - use: check-call
