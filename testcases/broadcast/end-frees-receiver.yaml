format: 1
id: broadcast/end-frees-receiver
title: BROADCAST END frees a receiver, whether it listened or had left
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-end-obeyed]
variations:
  - { name: listening, leaves: false }
  - { name: left, leaves: true }
preamble:
  - use: hear-broadcast
  - user: release
    when: $leaves
  # A device that never held the broadcast would pass the rest.
  - use: check-occupied
steps:
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
