format: 1
fragment: floor-has-no-arbitrator
description: The device knows of no talker, so it obeys the answer of a user whom it has never heard.
steps:
  - use: request-floor
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1, ssrc: 77 }
    before: T201 * C201
  - expect: nothing
    for: T201 * 1.5
