format: 1
fragment: private-timers
description: Leaves the tester time to answer between retransmissions, and keeps the call from running out.
configure:
  TFP1: &gap { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance }
  TFP3: *gap
  TFP4: *gap
  TFP6: *gap
  # With a limit of 1 the text and the annex differ on the number of copies.
  CFP1: &copies { at_least: 2 }
  CFP3: *copies
  CFP4: *copies
  CFP6: *copies
  TFP2: &long { at_least: 1s + 8 * ($allowance + $action_time) }
  TFP5: *long
  TFP8: *long
  T230: { to: "max(T230, 10min)" }
steps: []
