format: 1
id: floor/indicator-follows-call
title: The Floor Indicator follows the call's type as it is raised and ended
profiles: [mcptt, mcptt-priority-id]
tags: [floor, call-type]
requirements: [floor-indicator]
variations:
  - { name: emergency, type: emergency, bit: 4096, end: GROUP CALL EMERGENCY END }
  - { name: imminent-peril, type: imminent peril, bit: 2048, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: floor-join
steps:
  - use: floor-shows
  - &deny
    send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
    before: T201 * C201
  - user: ptt_release
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type }
  - use: floor-shows
    with: { bit: $bit }
  - *deny
  - user: ptt_release
  - send: $end
  - use: floor-shows
