format: 1
id: floor/pre-emption
title: A more urgent request is granted, and the talker's RTP stops
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-pre-empted]
configure:
  T206: { at_least: 20s }
variations:
  - { name: by-priority, priority: 255, indicator: 32768 }
  - { name: by-emergency, priority: 0, indicator: 4096 }
  - { name: by-imminent-peril, priority: 0, indicator: 2048 }
preamble:
  - use: talk
  - skip: the device's user has the highest floor priority already
    when: $own_priority == $priority + ($indicator - 32768)
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: $priority, floor_indicator: $indicator }
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
  - expect_no: RTP
    for: 300ms
