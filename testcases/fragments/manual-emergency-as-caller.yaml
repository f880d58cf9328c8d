format: 1
fragment: manual-emergency-as-caller
description: The user makes an emergency call in manual mode, and the peer accepts it.
steps:
  - use: dial
    with: { mode: manual, call_type: emergency, sent_type: EMERGENCY PRIVATE CALL }
  - send: PRIVATE CALL ACCEPT
  - expect: PRIVATE CALL ACCEPT ACK
    label: established
