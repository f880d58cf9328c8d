format: 1
id: priority-id/two-stale-announcements
title: After two stale announcements the answer is due within 1/12 s of the second
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [ended-priority-reported, tfg14-range]
anchors:
  - &stale
    send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, priority_id: 4711, last_change_time: $start }
    adopt: false
preamble:
  - use: join-call
    with: { call_type: emergency, priority_id: 4711 }
  - send: GROUP CALL EMERGENCY END
  - use: check-call
steps:
  - repeat: 5
    steps:
      - { <<: *stale, label: first }
      - { <<: *stale, label: second, at: 20ms }
      - expect: GROUP CALL PRIORITY ENDED
        within: $second - $first + 1/12 s
        from: first
        timer: TFG14 from the first of two
        timed_by: tfg14-range
        label: answered
      # If that answer crossed the second announcement, there is another.
      - expect: GROUP CALL PRIORITY ENDED
        within: 1/12 s
        from: second
        timer: TFG14
        optional: true
        when: $answered <= $second + $allowance + 1ms
