format: 1
id: broadcast/second-broadcast-has-whole-tfb1
title: A broadcast lasts its own TFB1, however the ones before it ended
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-times-out]
configure:
  user_ack_required: $asks
  TFB1: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time), at_most: 2min }
  TFB3: { to: 1s, at_least: 500ms + 4 * ($allowance + $action_time) }
variations:
  - { name: not-asked, asks: false }
  - { name: asked, asks: true }
preamble:
  - use: start-broadcast
  - use: end-broadcast
  - use: hear-broadcast
  - send: GROUP CALL BROADCAST END
  - use: hear-broadcast
    with: { answer: reject }
  - user: release
  - send: GROUP CALL BROADCAST END
  - wait: TFB1 / 2
  - use: start-broadcast
steps:
  - expect_no: GROUP CALL BROADCAST END
    for: TFB1 * 3/4 - 2 * ($allowance + $action_time)
  - user: release
    before: TFB1
    from: started
  - expect: GROUP CALL BROADCAST END
