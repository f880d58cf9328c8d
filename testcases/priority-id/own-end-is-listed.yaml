format: 1
id: priority-id/own-end-is-listed
title: An emergency that the user ended is not revived by the upgrader's announcement
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [ended-priority-listed, ended-priority-not-revived]
rights: [end-others-emergency]
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: { last_change_time: any, last_change_user: $device }
steps:
  - use: check-ended
    with: { call_type: emergency, priority_id: 4711 }
