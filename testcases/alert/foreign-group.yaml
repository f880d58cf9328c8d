format: 1
id: alert/foreign-group
title: An alert in a group that the UE is not in gets no answer, and lists nobody
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-per-group]
variations:
  - { name: unrelated, id: $foreign_group }
  - { name: longer, id: $longer_group }
  - { name: shorter, id: $shorter_group }
steps:
  - send: GROUP EMERGENCY ALERT
    ies: { group_id: $id }
  - expect_no: GROUP EMERGENCY ALERT ACK
    ies: { group_id: any }
    for: 150ms
  - use: hear-alert
  - send: GROUP EMERGENCY ALERT CANCEL
    ies: { group_id: $id }
  - expect_no: GROUP EMERGENCY ALERT CANCEL ACK
    ies: { group_id: any }
    for: 150ms
