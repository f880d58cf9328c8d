format: 1
id: on-network/rejoin-emergency
title: A client that knows of the group's emergency rejoins with the emergency priority
description: The text says that it can, so another priority is only a warning.
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [resource-priority-on-joining]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
  - use: sip-tell
    with: { emergency_ind: true, alert_ind: false, priority: $emergency_priority }
  - use: sip-leave
steps:
  - user: start_group_call
    group: $target
  - expect: INVITE
    ies: { resource_priority: $emergency_priority }
  - use: sip-grant
