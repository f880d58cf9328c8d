format: 1
id: priority-id/basic-device-is-corrected
title: PRIORITY ENDED tells a device in a basic call of the current priority
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-ended-adopted]
peers: [other]
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
  - send: GROUP CALL EMERGENCY END
  - use: check-call
steps:
  - send: GROUP CALL PRIORITY ENDED
    by: other
    ies: { call_type: imminent peril, priority_id: 815 }
  - call: { priority_id: any }
  - use: check-call
