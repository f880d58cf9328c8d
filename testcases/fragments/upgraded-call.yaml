format: 1
fragment: upgraded-call
description: The user calls, and upgrades the call. The device's ACCEPT ACK for that is labelled `upgraded`.
steps:
  - use: call-as-caller
  - use: check-ordinary
  - send: PRIVATE CALL ACCEPT
    before: TFP1 * CFP1
  - expect: PRIVATE CALL ACCEPT ACK
    label: upgraded
