format: 1
id: floor/talker-denies
title: The talker denies a request that cannot be queued and is no more urgent than its own
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-denies]
variations:
  - { name: lowest-priority, is_equal: false }
  - { name: equal-priority, is_equal: true }
preamble:
  - use: talk
  - use: floor-priorities
  - skip: needs `floor_priority` and `priority_levels` in the device file
    when: $is_equal and $own_least < $own_most
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: $own_least }
    when: $is_equal
  - when: not $is_equal
    steps:
      - send: FLOOR REQUEST
        ies: { floor_priority: 0 }
      - &denied
        expect: FLOOR DENY
        ies: { user_id: $peer, reject_cause: 1, ssrc: $own_ssrc }
      # A user who shows that it can wait is denied too, unless the group queues.
      - when: not $floor_queueing
        steps:
          - send: FLOOR REQUEST
            ies: { floor_indicator: 33792 }
          - *denied
      - send: FLOOR REQUEST
        ies: { floor_priority: absent }
  - *denied
  - expect: RTP
