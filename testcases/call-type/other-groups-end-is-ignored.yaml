format: 1
id: call-type/other-groups-end-is-ignored
title: The END of another call in another group leaves the call type as it is
profiles: [mcptt, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [other-groups-end-ignored]
description: The steps test nothing in an END, so a device may tell it by its group or by its call identifier.
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - send: $end
    ies: { group_id: $foreign_group, call_id: $call.call_id + 1 }
  - use: check-call
