format: 1
id: group-call/idle-discards-messages
title: An idle device answers no probe, ACCEPT or END
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-message-discarded]
steps:
  - send: GROUP CALL ACCEPT
    adopt: false
  - send: GROUP CALL EMERGENCY END
    adopt: false
  - send: GROUP CALL IMMINENT PERIL END
    adopt: false
  - send: GROUP CALL PRIORITY ENDED
    adopt: false
    only: mcptt-priority-id
  - use: check-out-of-call
  - use: check-idle
