format: 1
id: priority-id/id-is-in-each-message
title: One identifier goes with a priority from its first announcement to its last END
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-id-present, priority-id-in-end]
configure:
  TFG11: 300ms
  CFG11: { at_least: 2 }
steps:
  - use: originate-call
    with: { call_type: emergency }
  - use: check-call
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: { last_change_time: any }
    requirement: priority-id-in-end
  - expect: GROUP CALL EMERGENCY END
    at: TFG11
    requirement: priority-id-in-end
  - use: check-call
