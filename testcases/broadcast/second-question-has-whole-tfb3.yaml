format: 1
id: broadcast/second-question-has-whole-tfb3
title: From Release 16, a question to the user lasts its own TFB3, however the ones before it ended
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-question-expires]
min_release: 16
configure:
  user_ack_required: true
  TFB3: { to: 1s, at_least: 500ms + 8 * ($allowance + $action_time), at_most: 1min }
  TFB1: { to: 1s, at_least: 400ms + 4 * ($allowance + $action_time), at_most: 2min }
preamble:
  - use: hear-broadcast
  - send: GROUP CALL BROADCAST END
  - use: hear-broadcast
    with: { answer: reject }
  - send: GROUP CALL BROADCAST END
  - send: GROUP CALL BROADCAST
    new_call: true
  - send: GROUP CALL BROADCAST END
  - wait: (TFB3 + TFB1) / 4
steps:
  - send: GROUP CALL BROADCAST
    new_call: true
  - use: check-occupied
    with: { at: (TFB3 + TFB1) * 7/8 - $allowance - $action_time, before: TFB3 + TFB1 }
