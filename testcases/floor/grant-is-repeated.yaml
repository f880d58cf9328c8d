format: 1
id: floor/grant-is-repeated
title: Floor Granted is sent C205 times, T205 apart, unless the grantee starts to talk
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grant-repeated]
configure:
  T206: { at_least: 20s }
variations:
  - { name: grantee-is-silent, talks: false }
  - { name: grantee-talks, talks: true }
preamble:
  - use: talk
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: 255, floor_indicator: 4096 }
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
  - use: repeats
    with: { message: FLOOR GRANTED, gap: T205, copies: C205 }
    when: $talks == false
  - when: $talks
    steps:
      - send: RTP
        before: T205 * (C205 - 1)
      - expect: nothing
        for: T205 * 1.3 + 2 * $allowance
