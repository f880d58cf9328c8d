format: 1
id: call-type/second-attempt-has-own-type
title: A user who gives up probing and calls again gets the type of the second call
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [initial-call-type]
configure:
  TFG1: { to: 400ms + 4 * ($allowance + $action_time), at_least: 50ms + 4 * ($allowance + $action_time) }
preamble:
  - use: start-probing
  - user: release
    before: TFG1
steps:
  - user: start_group_call
    call_type: emergency
  - wait: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: emergency }
