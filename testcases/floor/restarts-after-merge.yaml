format: 1
id: floor/restarts-after-merge
title: After a merge the device asks for the floor on the winning call's port
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-restarts-on-merge, floor-is-taken]
official: { mcptt: 7.1.6/1 }
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_id: $call.call_id - 1, call_start_time: $start }
  - use: check-call
steps:
  - use: take-floor
