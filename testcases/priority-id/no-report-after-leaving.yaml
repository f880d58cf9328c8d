format: 1
id: priority-id/no-report-after-leaving
title: A device that has left the call reports no ended priority
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [unexpected-message-discarded]
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
  - send: GROUP CALL EMERGENCY END
  - use: check-call
  - use: leave-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, priority_id: 4711, last_change_time: $start }
    before: TFG5
  - expect: nothing
    for: 150ms
