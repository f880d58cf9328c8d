format: 1
fragment: talk
description: The device joins a call and takes the floor. Its Floor Taken is labelled `taken`.
parameters:
  call_type: BASIC GROUP CALL
steps:
  - use: floor-join
    with: { call_type: $call_type }
  - use: request-floor
  - use: floor-taken
