format: 1
fragment: sip-leave
description: The user leaves the call.
steps:
  - user: release
  - expect: BYE
