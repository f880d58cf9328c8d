format: 1
fragment: brisk-repeats
description: >
  For a case that lets many private call messages repeat, and has no user act in between. It must come before the
  fragment that starts the call.
configure:
  TFP1: &gap { to: 50ms + 4 * $allowance + $action_time, at_least: 20ms + 2 * $allowance }
  TFP3: *gap
  # The tester learns when the user accepted only from the reply to that action.
  TFP4: { to: 50ms + 4 * $allowance + $action_time, at_least: 20ms + 2 * $allowance + $action_time }
  TFP6: *gap
  TFP5: &long { at_least: 1min + 16 * $action_time + 2 * (TFP1 * CFP1 + TFP3 * CFP3 + TFP4 * CFP4) }
  TFP8: *long
steps: []
