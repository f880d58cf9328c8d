format: 1
fragment: check-idle
description: The device must be idle, which it shows by accepting a new call.
steps:
  - use: invite
  - expect: GROUP CALL ACCEPT
