format: 1
fragment: check-private-call-over
description: The call must be over. Hanging up then sends nothing, and a new call is accepted.
steps:
  - user: release
  - expect: nothing
    for: 100ms
  - use: be-called
