format: 1
id: priority-id/whole-range-is-stored
title: Priority identifiers from both ends of the range are stored like any other
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-id-stored]
variations:
  - { name: lowest, id: 0 }
  - { name: highest, id: 65535 }
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, priority_id: $id }
  - use: check-call
