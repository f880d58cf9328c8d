format: 1
fragment: emergency-as-caller
description: As call-as-caller, for an emergency call.
steps:
  - use: call-as-caller
    with: { call_type: emergency, sent_type: EMERGENCY PRIVATE CALL }
