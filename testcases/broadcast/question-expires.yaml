format: 1
id: broadcast/question-expires
title: A broadcast that the user leaves unanswered for TFB3 is ignored for TFB1, and then forgotten
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-question-expires]
min_release: 16
configure:
  user_ack_required: true
  TFB3: { to: 500ms, at_most: 1min }
  TFB1: { to: 500ms + 2 * $action_time, at_least: 100ms + 2 * $action_time, at_most: 1min }
steps:
  - send: GROUP CALL BROADCAST
  - expect: nothing
    for: (TFB3 + TFB1) * 9/8 + $allowance
  - use: start-broadcast
