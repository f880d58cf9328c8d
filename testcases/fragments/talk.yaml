format: 1
fragment: talk
description: The device joins a call and takes the floor. Its Floor Taken is labelled `taken`.
steps:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
  - use: request-floor
  - wait: T201 * (C201 - 1)
  - expect: FLOOR TAKEN
    within: T201 + $response
    label: taken
