format: 1
fragment: user-rejects
description: The user rejects the call that is ringing.
steps:
  - user: reject
    before: TFP2
  - expect: PRIVATE CALL REJECT
    ies: { reason: { one_of: [REJECT, FAILED] } }
    label: ended
