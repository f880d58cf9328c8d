format: 1
id: floor/callee-does-not-take-floor
title: The callee of a private call does not start with the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-granted-at-start, floor-requested]
preamble:
  - use: floor-timers
  - use: floor-long-t203
  - use: be-called
steps:
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
    label: established
  - expect_no: FLOOR GRANTED
    for: 200ms
  # A UE that had the floor would answer.
  - send: FLOOR REQUEST
    before: T203
    from: established
  - expect: nothing
    for: 100ms
  - use: request-floor
    requirement: floor-requested
