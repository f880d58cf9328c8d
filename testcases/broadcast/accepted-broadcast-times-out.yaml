format: 1
id: broadcast/accepted-broadcast-times-out
title: The user's answer starts TFB1
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-times-out]
configure:
  user_ack_required: true
  TFB1: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time), at_most: 2min }
variations:
  - { name: accepted, answer: accept }
  - { name: rejected, answer: reject }
preamble:
  - use: hear-broadcast
    with: { answer: $answer }
  # A device that never held the broadcast would pass the rest.
  - use: check-occupied
    with: { before: TFB1 }
steps:
  - expect: nothing
    for: TFB1 * 9/8
    from: heard
  - use: start-broadcast
