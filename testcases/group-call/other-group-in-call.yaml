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
  - expect: nothing
    for: 150ms
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { group_id: $foreign_group, call_start_time: $start - 1s }
  - use: check-call
