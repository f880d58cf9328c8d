format: 1
id: broadcast/question-expires
title: A broadcast that the user leaves unanswered for TFB3 is ignored for TFB1, and then forgotten
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-question-expires]
min_release: 16
configure:
  user_ack_required: true
  TFB3: { to: 1s, at_most: 1min }
  TFB1: { to: 1s, at_least: TFB3 / 4 + 400ms + 4 * ($allowance + $action_time), at_most: 2min }
steps:
  - send: GROUP CALL BROADCAST
    label: heard
  # A repeat does not restart TFB3.
  - send: GROUP CALL BROADCAST
    at: TFB3 / 2
    before: TFB3
  - wait: TFB3 * 9/8 + $allowance
    from: heard
  - use: check-occupied
    with: { before: $heard + TFB3 * 0.9 + TFB1 }
  - expect: nothing
    for: (TFB3 + TFB1) * 9/8 + $allowance
    from: heard
  - use: start-broadcast
