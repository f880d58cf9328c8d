format: 1
id: floor/talker-denies
title: The talker denies a request that cannot be queued and is no more urgent than its own
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-denies]
configure:
  T206: { at_least: 20s }
variations:
  - { name: lowest-priority, is_equal: false }
  - { name: equal-priority, is_equal: true }
preamble:
  - use: talk
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: 0 }
    when: $is_equal == false
  - send: FLOOR REQUEST
    ies: { floor_priority: $own_priority }
    when: $is_equal
  - expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
  - expect: RTP
