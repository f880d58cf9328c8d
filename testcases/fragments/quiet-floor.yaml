format: 1
fragment: quiet-floor
description: The user lets go of the talk button, in case the device began the call with the floor.
steps:
  - use: floor-timers
  - user: ptt_release
  - wait: 50ms + $allowance
