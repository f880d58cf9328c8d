format: 1
id: floor/originator-loses-merge
title: An originator whose call loses a merge does not start with the floor in the winning call
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-restarts-on-merge, floor-requested]
preamble:
  - use: floor-timers
  - use: originate-call
  - use: floor-give-up
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 5s }
  - use: floor-is-idle
