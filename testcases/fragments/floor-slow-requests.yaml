format: 1
fragment: floor-slow-requests
description: As floor-timers, and the requests go on for long enough for the user to act before they end.
configure:
  C201: { at_least: 2 }
  T201:
    to: 150ms + 4 * $allowance
    at_least: max(20ms + 2 * $allowance, (60ms + 2.5 * ($allowance + $action_time)) / C201)
steps:
  - use: floor-timers
