format: 1
id: on-network/emergency-state-stays
title: While the user's emergency state is set, a new call is an emergency call
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-stays-in-emergency]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target, call_type: emergency }
  - use: sip-leave
steps:
  - user: start_group_call
    group: $target
  - expect: INVITE
    ies: { emergency_ind: true, resource_priority: $emergency_priority }
  - use: sip-grant
