format: 1
fragment: floor-timers
description: Leaves the tester time to answer between floor control retransmissions.
configure:
  T201: &gap { to: 100ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance }
  T205: *gap
  C201: { at_least: 2 }
  C205: { at_least: 2 }
  T206: { at_least: 500ms + 8 * ($allowance + $action_time) }
steps: []
