format: 1
fragment: peer-upgrades
description: The peer upgrades the private call. The device's ACCEPT is labelled `upgraded`.
steps:
  # Any sooner, the answer could pass for a repeat that crossed an ACCEPT ACK.
  - send: PRIVATE CALL SETUP REQUEST
    ies: { commencement: automatic, call_type: EMERGENCY PRIVATE CALL, caller: $peer, callee: $device }
    at: 2 * $allowance
  - expect: PRIVATE CALL ACCEPT
    label: upgraded
  - send: PRIVATE CALL ACCEPT ACK
