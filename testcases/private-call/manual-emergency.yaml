format: 1
id: private-call/manual-emergency
title: An emergency call in manual mode rings, and is an emergency once it is accepted
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-established, private-rings]
rights: [end-others-private-emergency]
configure:
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
steps:
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    ies: { commencement: manual, call_type: EMERGENCY PRIVATE CALL }
  - expect: PRIVATE CALL RINGING
    requirement: private-rings
  - use: user-accepts
  - use: check-emergency
