format: 1
id: floor/restarts-after-merge-of-same-id
title: Floor control moves to the winning call's port though the call identifier stays
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-restarts-on-merge]
peers: [other]
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_id: $call.call_id, call_start_time: $start - 1s }
  - use: check-call
steps:
  - use: take-floor
