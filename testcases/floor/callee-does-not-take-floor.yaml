format: 1
id: floor/callee-does-not-take-floor
title: The callee of a private call does not start with the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-granted-at-start]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: be-called
steps:
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - expect_no: FLOOR GRANTED
    for: 300ms
