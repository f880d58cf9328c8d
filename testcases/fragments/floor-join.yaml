format: 1
fragment: floor-join
description: The device joins a call in which nobody talks.
parameters:
  call_type: BASIC GROUP CALL
steps:
  - use: floor-timers
  - use: join-call
    with: { call_type: $call_type }
  - use: quiet-floor
