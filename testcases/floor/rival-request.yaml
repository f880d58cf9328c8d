format: 1
id: floor/rival-request
title: Of two users who ask at once, the higher priority wins, and then the larger SSRC
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-yields-to-rival]
variations:
  - { name: higher-priority, by: 1, ssrc: 0, yields: true }
  - { name: lower-priority, by: -1, ssrc: 4294967295, yields: false }
  - { name: larger-ssrc, by: 0, ssrc: 4294967295, yields: true }
  - { name: smaller-ssrc, by: 0, ssrc: 0, yields: false }
preamble:
  - use: last-request
  - use: floor-priorities
  - use: floor-needs-higher-peer
    when: $by > 0
  - skip: needs `floor_priority` in the device file, and a device that asks with a priority above 0
    when: $by < 0 and $own_least == 0
  - skip: needs `floor_priority` and `peers` in the device file, with no lower priorities than the device asks with
    when: $by == 0 and min($own_least, $peer_least) < $asked
  - skip: the device's SSRC is at the end of its range
    when: $own_ssrc == $ssrc
  - let: { priority: $asked + $by }
  - let: { priority: $own_least + $by }
    when: $by < 0
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: $priority, ssrc: $ssrc }
    at: T201 / 2
    before: T201
  - expect: FLOOR REQUEST
    at: T201
    when: $yields
  - expect: FLOOR TAKEN
    at: T201
    from: last
    when: not $yields
