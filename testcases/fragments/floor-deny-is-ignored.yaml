format: 1
fragment: floor-deny-is-ignored
description: >
  The user asks for the floor, and a user who is not the arbitrator denies it twice. The device must take the floor. It
  last heard the arbitrator at the step labelled `heard`.
parameters:
  heard:
  ssrc: default
steps:
  - use: request-floor
  - &deny
    send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1, ssrc: $ssrc }
    adopt: false
    before: T201 * C201
  - { <<: *deny, before: T203, from: $heard }
  - use: floor-taken
