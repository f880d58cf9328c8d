format: 1
fragment: floor-is-held
description: The device has the floor, so its RTP goes on and it denies a request.
steps:
  # The step before may lie in the past.
  - wait: $now
  - expect: RTP
  - expect: RTP
  - send: FLOOR REQUEST
  - expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
