format: 1
id: call-type/merge-of-equals
title: Of two calls of one type the earlier wins, and its last change is taken though that is older
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [merge-adopts-type, merge-by-start-time]
peers: [other]
variations:
  - { name: basic, type: basic }
  - { name: emergency, type: emergency }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_type: $type, call_start_time: $start - 2s, last_change_time: $start - 1s }
  - call: { priority_id: any }
  - use: check-call
