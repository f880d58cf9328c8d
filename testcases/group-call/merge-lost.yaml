format: 1
id: group-call/merge-lost
title: The device stays in its call when the other one loses the merge
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [$rule]
peers: [other]
variations:
  - { name: later-start, start_by: 1s, id_by: -1, originator: $other, rule: merge-by-start-time }
  - { name: higher-call-id, start_by: 0s, id_by: 1, originator: $other, rule: merge-by-call-id }
  - { name: higher-high-octet, start_by: 0s, id_by: 255, originator: $other, rule: merge-by-call-id }
  - { name: dead-heat, start_by: 0s, id_by: 0, originator: $other, rule: merge-by-call-id }
  - { name: same-call, start_by: -1s, id_by: 0, originator: $peer, rule: merge-by-start-time }
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    adopt: false
    ies:
      call_id: $call.call_id + $id_by
      call_start_time: $start + $start_by
      originating_user: $originator
      last_change_time: $call.last_change_time
  - use: check-call
