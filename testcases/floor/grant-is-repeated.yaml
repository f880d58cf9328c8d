format: 1
id: floor/grant-is-repeated
title: The same Floor Granted is sent C205 times, T205 apart, unless the grantee starts to talk
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grant-repeated]
variations:
  - { name: grantee-is-silent, talks: false }
  - { name: grantee-talks, talks: true }
preamble:
  - use: talk
steps:
  - use: floor-pre-empt
  - use: floor-grant-repeats
    when: not $talks
  - send: RTP
    before: T205 * (C205 - 1)
    when: $talks
  - expect_no: FLOOR GRANTED
    for: T205 * 1.3 + 2 * $allowance
