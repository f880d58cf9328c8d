format: 1
id: group-call/other-group-in-call
title: Another group's probe and announcement leave the call alone
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [other-group-ignored]
preamble:
  - use: join-call
steps:
  - send: GROUP CALL PROBE
    ies: { group_id: $foreign_group }
  # In the draft an answer looks like a periodic announcement, which `nothing` lets pass.
  - expect_no: GROUP CALL ANNOUNCEMENT
    ies: { group_id: any }
    for: 150ms + $allowance
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { group_id: $foreign_group, call_start_time: $start - 1s }
  - use: check-call
