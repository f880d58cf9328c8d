format: 1
fragment: floor-deny-is-obeyed
description: The user asks for the floor, a peer denies it, and the requests must stop.
parameters:
  who: $peer
steps:
  - use: request-floor
  - send: FLOOR DENY
    by: $who
    ies: { user_id: $device, reject_cause: 1 }
    before: T201 * C201
  - expect: nothing
    for: T201 * 1.5
