format: 1
id: priority-id/several-ended-priorities
title: The list of ended priorities holds several, with identifiers from both ends of the range
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [ended-priority-listed]
preamble:
  - use: join-call
    with: { started: $now - 20s }
  - repeat: 4
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        ies: { call_type: emergency, priority_id: ($round - 1) * 21845 }
      - send: GROUP CALL EMERGENCY END
  - use: check-call
steps:
  - repeat: 4
    steps:
      - use: check-ended
        with:
          call_type: emergency
          priority_id: ($round - 1) * 21845
          changed_at: $start + (2 * $round - 1) * 1s
