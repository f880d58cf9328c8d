format: 1
fragment: check-private-call
description: The call must be established, which the device shows by sending RELEASE when its user hangs up.
steps:
  - user: release
  - expect: PRIVATE CALL RELEASE
