format: 1
id: broadcast/other-groups-broadcast-is-ignored
title: A broadcast in a group that the UE is not in does not keep its user from starting one
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-occupies]
steps:
  - send: GROUP CALL BROADCAST
    ies: { group_id: $foreign_group }
  - send: GROUP CALL BROADCAST
    ies: { group_id: $longer_group }
  - send: GROUP CALL BROADCAST
    ies: { group_id: $shorter_group }
  - use: start-broadcast
