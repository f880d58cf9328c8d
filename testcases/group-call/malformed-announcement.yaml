format: 1
id: group-call/malformed-announcement
title: An idle device does not join on a malformed announcement
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [malformed-discarded]
steps:
  - send: GROUP CALL ANNOUNCEMENT
    cut: last_change_user
  - send: GROUP CALL ANNOUNCEMENT
    drop: last_change_user
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: 99 }
    adopt: false
  - use: check-out-of-call
  - use: check-idle
