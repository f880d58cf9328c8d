format: 1
fragment: start-probing
description: The user calls, and the first probe is labelled `probe`. TFG1 leaves time for a few steps.
parameters:
  call_type: basic
configure:
  TFG1:
    to: 400ms + 4 * ($allowance + $settle)
    at_least: 20ms + 4 * $allowance + 2 * $settle
steps:
  - use: long-call
  - user: start_group_call
    call_type: $call_type
  - expect: GROUP CALL PROBE
    label: probe
