format: 1
fragment: user-upgrades
description: The user upgrades the private call. The device's ACCEPT ACK is labelled `upgraded`.
steps:
  - use: check-ordinary
  - send: PRIVATE CALL ACCEPT
    before: TFP1 * CFP1
  - expect: PRIVATE CALL ACCEPT ACK
    label: upgraded
