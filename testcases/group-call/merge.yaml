format: 1
id: group-call/merge
title: The device moves to a call of the same type that wins the merge
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [$rule]
peers: [other]
variations:
  - { name: earlier-start, start_by: -1s, id_by: 1, originator: $other, rule: merge-by-start-time }
  - { name: same-originator, start_by: -1s, id_by: 1, originator: $peer, rule: merge-by-start-time }
  - { name: same-call-id, start_by: -1s, id_by: 0, originator: $other, rule: merge-by-start-time }
  - { name: lower-high-octet, start_by: 0s, id_by: -256, originator: $peer, rule: merge-by-call-id }
  - { name: lower-call-id, start_by: 0s, id_by: -1, originator: $other, rule: merge-by-call-id }
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_id: $call.call_id + $id_by
      call_start_time: $start + $start_by
      originating_user: $originator
      last_change_time: $call.last_change_time
  - use: check-call
official: { mcptt: 7.1.6/1 }
