format: 1
id: broadcast/end-frees-question
title: BROADCAST END frees a UE whose user has not answered
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-end-frees-question]
min_release: 16
configure:
  user_ack_required: true
  TFB3: { at_least: 500ms + 4 * ($allowance + $action_time) }
preamble:
  - send: GROUP CALL BROADCAST
  # A device that never held the broadcast would pass the rest.
  - use: check-occupied
steps:
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
