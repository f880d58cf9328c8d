format: 1
id: private-call/answer-of-another-user
title: A REJECT by a user who was not called changes nothing, though its call identifier is the same
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-call-per-user]
peers: [other]
preamble:
  - use: dial
steps:
  - send: PRIVATE CALL REJECT
    by: other
    ies: { callee: $other }
    adopt: false
    before: TFP1
  - expect: PRIVATE CALL SETUP REQUEST
    within: TFP1 + $response
