format: 1
fragment: start-probing
description: The user calls, and the first probe is labelled `probe`. TFG1 leaves time for a few messages.
parameters:
  call_type: basic
configure:
  TFG1:
    to: 400ms + 4 * $allowance
    at_least: 50ms + 4 * $allowance
steps:
  - use: long-call
  - user: start_group_call
    call_type: $call_type
  - expect: GROUP CALL PROBE
    label: probe
