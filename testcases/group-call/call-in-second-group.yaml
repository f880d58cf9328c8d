format: 1
id: group-call/call-in-second-group
title: The user's call in a second group goes to that group's address
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [groups-are-independent]
steps:
  - use: long-call
  - user: start_group_call
    group: $other_group
  - expect: GROUP CALL PROBE
    ies: { group_id: $other_group }
    label: first
  - expect: GROUP CALL PROBE
    ies: { group_id: $other_group }
    within: TFG3 + $response
    when: TFG3 * 1.4 + 3 * $allowance < TFG1
  - wait: TFG1
    from: first
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { group_id: $other_group, originating_user: $device }
  - use: check-out-of-call
