format: 1
id: floor/pre-emption
title: A more urgent request is granted, and the talker's RTP stops
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-pre-empted]
variations:
  - { name: by-priority, type: basic, indicator: 32768, by_priority: true }
  - { name: by-emergency, type: basic, indicator: 4096, by_priority: false }
  - { name: by-imminent-peril, type: basic, indicator: 2048, by_priority: false }
  - { name: of-peril-by-priority, type: imminent peril, indicator: 2048, by_priority: true }
  - { name: of-peril-by-emergency, type: imminent peril, indicator: 4096, by_priority: false }
preamble:
  - use: talk
    with: { call_type: $type }
  - use: floor-priorities
  - let: { priority: 0 }
  - when: $by_priority
    steps:
      - use: floor-needs-higher-peer
      - let: { priority: $asked + 1 }
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: $priority, floor_indicator: $indicator }
    save: { peer_ssrc: ssrc }
  - expect: FLOOR GRANTED
    ies: { user_id: $peer, subject_ssrc: { one_of: [absent, $peer_ssrc] } }
  - expect_no: RTP
    for: 300ms
