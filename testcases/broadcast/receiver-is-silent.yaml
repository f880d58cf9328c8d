format: 1
id: broadcast/receiver-is-silent
title: A receiver sends nothing, whatever its user does
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-unanswered]
official: { mcptt: $purpose }
configure:
  user_ack_required: $asks
variations:
  - { name: not-asked, asks: false, answer: accept, purpose: [] }
  - { name: accepts, asks: true, answer: accept, purpose: 7.1.13/1 }
  - { name: rejects, asks: true, answer: reject, purpose: 7.1.13/2 }
steps:
  - use: hear-broadcast
    with: { answer: $answer }
  - send: GROUP CALL BROADCAST
  - user: release
  - send: GROUP CALL BROADCAST END
  - expect: nothing
    for: 200ms
