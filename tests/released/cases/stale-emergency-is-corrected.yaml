format: 1
id: priority-id/stale-emergency-is-corrected
title: An announcement of an ended priority is answered with PRIORITY ENDED, at random within 1/12 s
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [ended-priority-reported, tfg14-range, tfg14-uniform, priority-ended-current-id]
preamble:
  - use: join-call
    with: { call_type: EMERGENCY GROUP CALL, priority_id: 4711 }
  - send: GROUP CALL EMERGENCY END
    ies: { priority_id: 4711, last_change_time: $start + 1s }
  - use: check-call
steps:
  - repeat: 60
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        ies: { call_type: EMERGENCY GROUP CALL, priority_id: 4711, last_change_time: $start }
        adopt: false
      - expect: GROUP CALL PRIORITY ENDED
        ies: { call_type: BASIC GROUP CALL, priority_id: absent }
        within: 1/12 s
        timer: TFG14
        timed_by: tfg14-range
  - expect_uniform: TFG14
    requirement: tfg14-uniform
