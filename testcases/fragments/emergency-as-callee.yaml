format: 1
fragment: emergency-as-callee
description: As call-as-callee, for an emergency call.
steps:
  - use: call-as-callee
    with: { call_type: EMERGENCY PRIVATE CALL }
