format: 1
id: group-call/other-procedures-leave-call-alone
title: The messages of broadcasts and private calls do not touch a group call, though they have its identifier
profiles: [mcptt, mcptt-priority-id]
tags: [group-call, call-type, private-call]
requirements: [unexpected-message-discarded]
preamble:
  - use: join-call
    with: { call_type: emergency }
steps:
  - send: GROUP CALL BROADCAST END
    ies: { call_id: $call.call_id }
    adopt: false
  - send: PRIVATE CALL RELEASE
    ies: { call_id: $call.call_id }
    adopt: false
  - send: PRIVATE EMERGENCY CALL CANCEL
    ies: { call_id: $call.call_id }
    adopt: false
  - use: check-call
