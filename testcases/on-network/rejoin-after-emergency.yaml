format: 1
id: on-network/rejoin-after-emergency
title: Once another user's emergency is cancelled, a new call is a normal one
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [normal-call-plain]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
  - use: sip-tell
    with: { emergency_ind: true, alert_ind: false, priority: $emergency_priority }
  - use: sip-tell
    with: { emergency_ind: false, priority: $normal_priority }
  - use: sip-leave
steps:
  - user: start_group_call
    group: $target
  - expect: INVITE
    ies: { emergency_ind: { not: true }, resource_priority: { one_of: [absent, $normal_priority] } }
  - use: sip-grant
