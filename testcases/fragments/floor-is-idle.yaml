format: 1
fragment: floor-is-idle
description: The device neither grants the floor nor answers a request for it, and has to ask for it.
steps:
  - expect_no: FLOOR GRANTED
    for: 200ms
  - send: FLOOR REQUEST
  - expect: nothing
    for: 100ms
  - use: request-floor
    requirement: floor-requested
