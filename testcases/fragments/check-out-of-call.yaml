format: 1
fragment: check-out-of-call
description: Probes the device, which must not answer because it takes no part in a call.
steps:
  - send: GROUP CALL PROBE
  - expect: nothing
    for: 150ms
