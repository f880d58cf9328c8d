format: 1
id: call-type/losing-call-changes-nothing
title: The last change of a call that loses the merge is not adopted
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [merge-adopts-type]
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    adopt: false
    ies: { call_start_time: $start + 2s }
  - use: check-call
