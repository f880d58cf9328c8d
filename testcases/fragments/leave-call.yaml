format: 1
fragment: leave-call
description: The user releases the call, which is labelled `left`. TFG5 leaves time for a few steps.
configure:
  TFG5: { at_least: 1s + 8 * ($allowance + $action_time) }
steps:
  - user: release
    label: left
