format: 1
id: call-type/second-attempt-has-own-type
title: A user who gives up probing and calls again gets the type of the second call
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [initial-call-type]
preamble:
  - use: start-probing
  - user: release
steps:
  - user: start_group_call
    call_type: emergency
  - wait: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: emergency }
