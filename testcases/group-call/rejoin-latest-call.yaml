format: 1
id: group-call/rejoin-latest-call
title: While it ignores the group, the device keeps track of the call that is announced
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [ignored-call-tracked]
peers: [other]
preamble:
  - use: join-call
  - use: leave-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_start_time: $start + 3s, refresh_interval: 20000 }
    before: TFG5
  - use: waive-call-type
  - user: start_group_call
    before: TFG5
  - use: check-call
