format: 1
id: group-call/call-id-is-random
title: Call identifiers are spread over their whole range
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call, slow]
requirements: [call-id-random]
configure:
  TFG5: { to: 1s, at_most: 5s }
steps:
  - repeat: 12
    steps:
      - user: start_group_call
      - expect: GROUP CALL PROBE
      - wait: TFG1
      - expect: GROUP CALL ANNOUNCEMENT
        new_call: true
        sample: call_id
      - user: release
      - wait: TFG5 * 9/8 + $allowance
  - expect_uniform: call_id
