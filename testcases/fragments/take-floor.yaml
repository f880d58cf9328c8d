format: 1
fragment: take-floor
description: The user asks for the floor, nobody answers, and the device must take it.
steps:
  - use: request-floor
  - wait: T201 * (C201 - 1)
  - expect: FLOOR TAKEN
    within: T201 + $response
    requirement: floor-is-taken
