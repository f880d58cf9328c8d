format: 1
id: priority-id/upgrade-ids-are-random
title: The identifiers of upgrades are spread over their whole range
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-id-random]
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: join-call
steps:
  - repeat: 12
    steps:
      - user: upgrade
        call_type: $type
      - expect: GROUP CALL ANNOUNCEMENT
        ies: { call_type: $type, last_change_time: any, last_change_user: $device, priority_id: present }
        sample: priority_id
      - user: downgrade
      - expect: $end
        ies: { last_change_time: any }
  - expect_uniform: priority_id
