format: 1
id: private-call/user-rejects
title: The user's refusal sends one REJECT
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-user-rejects]
preamble:
  - use: ring
steps:
  - user: reject
    before: TFP2
  - expect: PRIVATE CALL REJECT
    ies: { reason: { one_of: [REJECT, FAILED] } }
  - use: check-private-call-over
