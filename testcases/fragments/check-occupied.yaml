format: 1
fragment: check-occupied
description: The device must still hold a peer's broadcast, so its user cannot start one.
parameters:
  at: 0s
  before: 1h
steps:
  - user: start_broadcast
    at: $at
    before: $before
  - expect: nothing
    for: 100ms
