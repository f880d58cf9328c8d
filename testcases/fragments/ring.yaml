format: 1
fragment: ring
description: The peer makes a manual call, and the device's RINGING is labelled `ringing`.
steps:
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { commencement: manual }
  - expect: PRIVATE CALL RINGING
    label: ringing
