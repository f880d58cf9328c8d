format: 1
id: floor/peer-hangs-up-on-talker
title: RTP stops when the peer releases the private call
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-ends-with-call]
preamble:
  - use: floor-private-call
  - use: take-floor
  - expect: RTP
steps:
  - send: PRIVATE CALL RELEASE
    label: released
  - any_order:
      - expect: PRIVATE CALL RELEASE ACK
      - { expect: FLOOR RELEASE, within: 100ms, optional: true }
  - expect_no: RTP
    for: 300ms
