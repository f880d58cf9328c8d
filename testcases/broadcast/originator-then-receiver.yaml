format: 1
id: broadcast/originator-then-receiver
title: After a broadcast of its own, a UE is a silent receiver of each one that follows
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-unanswered, broadcast-end-obeyed]
configure:
  user_ack_required: $asks
  TFB2: { to: 1s, at_most: 10s }
  TFB1: { at_least: 2 * TFB2 + 1s + 24 * ($allowance + $action_time) }
variations:
  - { name: not-asked, asks: false, quiet: TFB2 * 9/8 }
  - { name: asked, asks: true, quiet: 50ms }
preamble:
  - use: hear-broadcast
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
  - use: end-broadcast
steps:
  - use: hear-broadcast
  - expect: nothing
    for: $quiet
  - user: release
  - send: GROUP CALL BROADCAST END
  - use: hear-broadcast
  - user: release
  - expect: nothing
    for: 50ms
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
    requirement: broadcast-end-obeyed
