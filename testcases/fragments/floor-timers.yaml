format: 1
fragment: floor-timers
description: >
  Leaves the tester time to answer between floor control retransmissions, and keeps the call and the talk burst from
  running out meanwhile. For that it must come before the fragment that starts the call.
configure:
  C201: { at_least: 2 }
  C205: { at_least: 2 }
  T201: &gap { to: 100ms + 4 * $allowance, at_least: 20ms + 2 * $allowance }
  T205: *gap
  T206: { at_least: 2s + 4 * ($allowance + $action_time) }
  T230: &long { at_least: 1min + 2 * (T201 * C201 + T205 * C205) + 16 * $action_time }
  MaxDuration: *long
  EmergencyCallCancel: *long
  ImminentPerilCallCancel: *long
  TFG13: *long
  TFP5: *long
steps: []
