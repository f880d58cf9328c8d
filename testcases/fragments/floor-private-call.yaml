format: 1
fragment: floor-private-call
description: The peer calls, denies a request of the device, and so is the arbitrator.
steps:
  - use: floor-timers
  - use: call-as-callee
  - use: quiet-floor
  - use: request-floor
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
    before: T201 * C201
  - use: quiet-floor
