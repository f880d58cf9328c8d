format: 1
id: group-call/originator-merges
title: An originator gives up its own call for one that started earlier
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [merge-by-start-time]
preamble:
  - use: originate-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 5s, confirm_mode: present }
  - use: check-call
