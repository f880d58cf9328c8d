format: 1
id: group-call/only-announcements-restart-tfg5
title: Other messages, and other groups' announcements, do not keep the device ignoring the group
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [tfg5-expiry]
configure:
  TFG5: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time) }
preamble:
  - use: join-call
  - use: leave-call
steps:
  - send: GROUP CALL PROBE
    at: TFG5 / 2
  - send: GROUP CALL ACCEPT
  - send: GROUP CALL EMERGENCY END
    adopt: false
  - send: GROUP CALL ANNOUNCEMENT
    ies: { group_id: $foreign_group }
  - user: release
  - wait: TFG5 * 9/8 + $allowance
    from: left
  - use: check-idle
