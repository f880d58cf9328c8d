format: 1
fragment: two-callers
description: >
  `first` calls and hangs up, and `second` calls at once with the same identifier. Each must get answers of their
  own.
parameters:
  first:
  second:
configure:
  TFP5: { at_least: 1min }
steps:
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { caller: $first }
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - send: PRIVATE CALL RELEASE
    ies: { caller: $second }
    adopt: false
  - use: user-hangs-up
  - send: PRIVATE CALL SETUP REQUEST
    ies: { caller: $second }
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - use: user-hangs-up
