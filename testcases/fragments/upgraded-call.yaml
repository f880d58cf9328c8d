format: 1
fragment: upgraded-call
description: The user calls, and upgrades the call. The device's ACCEPT ACK for that is labelled `upgraded`.
steps:
  - use: call-as-caller
  - use: user-upgrades
