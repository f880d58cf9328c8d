format: 1
id: private-call/call-id-is-random
title: Private call identifiers are spread over their whole range
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-call-id-random]
steps:
  - use: private-timers
  - repeat: 12
    steps:
      - user: start_private_call
      - expect: PRIVATE CALL SETUP REQUEST
        new_call: true
        sample: call_id
      - send: PRIVATE CALL REJECT
  - expect_uniform: call_id
