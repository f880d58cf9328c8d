format: 1
fragment: floor-long-burst
description: A talk time and a call that outlast `timer`. It must come before floor-timers.
parameters:
  timer:
configure:
  T206: { at_least: $timer * 5/4 + 2s + 4 * ($allowance + $action_time) }
  MaxDuration: { at_least: $timer * 5/4 + 2min + 16 * $action_time }
steps: []
