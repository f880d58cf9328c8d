format: 1
id: floor/rival-request
title: Of two users who ask at once, the higher priority wins, and then the larger SSRC
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-yields]
configure:
  T201: { at_least: 40ms + 8 * $allowance + 4 * $action_time }
variations:
  - { name: higher-priority, by: 1, ssrc: 0, yields: true }
  - { name: lower-priority, by: -1, ssrc: 4294967295, yields: false }
  - { name: larger-ssrc, by: 0, ssrc: 4294967295, yields: true }
  - { name: smaller-ssrc, by: 0, ssrc: 0, yields: false }
preamble:
  - use: last-request
  - skip: the device shows no floor priority
    when: $own_priority == absent
  - skip: the device's floor priority or SSRC is at the end of its range
    when: $own_priority + $by < 0 or $own_priority + $by > 255 or $own_ssrc == $ssrc
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: $own_priority + $by, ssrc: $ssrc }
    at: T201 / 2
    before: T201
  - expect: FLOOR REQUEST
    at: T201
    when: $yields
  - expect: FLOOR TAKEN
    at: T201
    from: last
    when: not $yields
