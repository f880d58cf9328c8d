format: 1
fragment: floor-disturb
description: This long `after` the device's Floor Taken, the peer talks, releases the floor, and asks for it in vain.
parameters:
  after:
steps:
  - send: RTP
    at: $after
    from: taken
  - send: FLOOR RELEASE
  - send: FLOOR REQUEST
    before: T206 + T207
    from: taken
  - expect: FLOOR DENY
