format: 1
id: broadcast/originator-then-receiver
title: After a broadcast of its own, a UE is a silent receiver of each one that follows
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-unanswered, broadcast-end-obeyed]
configure:
  user_ack_required: $asks
variations:
  - { name: not-asked, asks: false }
  - { name: asked, asks: true }
preamble:
  - use: hear-broadcast
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
  - use: end-broadcast
steps:
  - repeat: 2
    steps:
      - use: hear-broadcast
      - user: release
      - expect: nothing
        for: 50ms
      - send: GROUP CALL BROADCAST END
  - use: start-broadcast
    requirement: broadcast-end-obeyed
