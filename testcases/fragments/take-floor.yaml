format: 1
fragment: take-floor
description: The user asks for the floor, nobody answers, and the device must take it.
steps:
  - use: request-floor
  - use: floor-taken
    requirement: floor-is-taken
