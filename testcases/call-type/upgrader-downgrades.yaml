format: 1
id: call-type/upgrader-downgrades
title: The user who raised the call type ends it with an END message
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule, priority-id-in-end]
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END, rule: emergency-end-sent }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END, rule: peril-end-sent }
preamble:
  - use: join-call
  - user: upgrade
    call_type: $type
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, last_change_time: any, last_change_user: $device, priority_id: any }
steps:
  - user: downgrade
  - expect: $end
    ies: { last_change_time: current, last_change_user: $device }
  - use: check-call
