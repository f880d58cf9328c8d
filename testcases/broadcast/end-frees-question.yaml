format: 1
id: broadcast/end-frees-question
title: BROADCAST END frees a UE whose user has not answered
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-end-frees-question]
min_release: 16
configure:
  user_ack_required: true
steps:
  - send: GROUP CALL BROADCAST
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
