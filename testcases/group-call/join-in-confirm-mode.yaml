format: 1
id: group-call/join-in-confirm-mode
title: Joining a call in confirm mode sends one GROUP CALL ACCEPT
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [join-confirmed, unexpected-message-discarded]
configure:
  user_ack_required: false
steps:
  - use: check-idle
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: present }
  - expect: nothing
    for: 300ms
    requirement: unexpected-message-discarded
official: { mcptt: 7.1.2/1 }
