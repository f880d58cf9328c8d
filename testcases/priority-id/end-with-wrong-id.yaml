format: 1
id: priority-id/end-with-wrong-id
title: An END with another identifier is discarded, and one with the right identifier is not
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [end-needs-current-id]
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: join-call
    with: { call_type: $type, priority_id: 4711 }
steps:
  - send: $end
    ies: { priority_id: 4711 + 256 }
    adopt: false
  - send: $end
    ies: { priority_id: 4711 + 1 }
    adopt: false
  - use: check-call
  - send: $end
    ies: { priority_id: 4711 }
  - use: check-call
