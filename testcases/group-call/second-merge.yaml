format: 1
id: group-call/second-merge
title: After a merge, other calls are compared with the winner
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [merge-by-start-time]
peers: [other, third]
preamble:
  - use: join-call
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_start_time: $start - 4s, refresh_interval: 20000 }
  - use: check-call
steps:
  # It would have won against the first call.
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    adopt: false
    ies: { call_start_time: $start + 2s }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    by: third
    new_call: true
    ies: { call_start_time: $start - 2s, refresh_interval: 30000 }
  - use: check-call
