format: 1
id: group-call/merge-restarts-tfg6
title: After a merge MaxDuration counts from the winning call's start
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [merge-restarts-tfg6]
configure:
  MaxDuration: { to: 1min, at_least: 10s + 4 * $clock_error }
preamble:
  - use: join-call
    with: { started: $now }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $now - MaxDuration + 2s + 2 * $clock_error }
  - use: check-call-ends
    with: { end: $start + MaxDuration }
