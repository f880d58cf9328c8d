format: 1
id: floor/second-private-call
title: The next private call has its own ports, role and arbitrator
description: The device makes the first call, in which the peer talks. The peer makes the second.
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-granted-at-start, floor-ends-with-call]
preamble:
  - use: floor-timers
  - use: call-as-caller
  - use: floor-give-up
  - send: RTP
  - send: PRIVATE CALL RELEASE
    at: 20ms + $allowance
  - expect: PRIVATE CALL RELEASE ACK
  - use: be-called
steps:
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - expect_no: FLOOR GRANTED
    for: 100ms
  - use: floor-has-no-arbitrator
    requirement: floor-ends-with-call
