format: 1
id: group-call/merge-can-lengthen-call
title: After a merge into a newer call, the device stays when the older would have run out
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call, call-type]
requirements: [merge-restarts-tfg6]
configure:
  MaxDuration: { to: 1min, at_least: 10s + 4 * ($clock_error + $action_time) }
preamble:
  - let: { end: $now + 1500ms + 2 * ($clock_error + $allowance + $action_time) }
  - use: join-call
    with: { started: $end - MaxDuration }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: emergency }
    before: $end - 1s - $clock_error
  - call: { priority_id: any }
  - wait: $end + 1200ms + $clock_error + $allowance
  - use: check-call
