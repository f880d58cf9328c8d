format: 1
id: priority-id/initial-ids-are-random
title: The identifiers of calls that start as emergencies are spread over their whole range
profiles: [mcptt-priority-id]
tags: [priority-id, slow]
requirements: [priority-id-random]
configure:
  TFG5: { to: 1s, at_most: 5s }
steps:
  - repeat: 12
    steps:
      - user: start_group_call
        call_type: emergency
      - expect: GROUP CALL PROBE
      - wait: TFG1
      - expect: GROUP CALL ANNOUNCEMENT
        new_call: true
        ies: { priority_id: present }
        sample: priority_id
      - user: release
      - wait: TFG5 * 9/8 + $allowance
  - expect_uniform: priority_id
