format: 1
id: on-network/cancel-emergency
title: Cancelling an emergency asks for the normal priority and keeps the call
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-cancels-emergency, resource-priority-restored]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target, call_type: emergency }
steps:
  - use: sip-cancel
