format: 1
id: call-type/downgrade-needs-right
title: A user with no right to do so cannot end another user's emergency
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [downgrade-needs-right]
lacks: [end-others-emergency]
preamble:
  - use: join-call
    with: { call_type: emergency }
steps:
  - user: downgrade
  - expect: nothing
    for: 200ms
  - use: check-call
