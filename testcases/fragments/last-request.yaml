format: 1
fragment: last-request
description: The device joins a call and asks for the floor. The last request before Floor Taken is labelled `last`.
steps:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
  - use: request-floor
  - repeat: C201 - 1
    steps:
      - expect: FLOOR REQUEST
        within: T201 + $response
        label: last
