format: 1
fragment: enter-by-originating
description: The user calls, and nobody answers. Of the parameters only `call_type` counts.
parameters:
  call_type: basic
  originator: $peer
  refresh_interval: 20000
  confirm_mode: false
  age: 10s
steps:
  - use: originate-call
    with: { call_type: $call_type }
  - call: { refresh_interval: 10000 }
  - use: check-call
