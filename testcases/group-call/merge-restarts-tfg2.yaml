format: 1
id: group-call/merge-restarts-tfg2
title: After a merge the device announces by the winning call's refresh interval
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [merge-restarts-tfg2]
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 1s, refresh_interval: 600 }
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    timer: TFG2
