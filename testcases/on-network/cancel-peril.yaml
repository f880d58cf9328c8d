format: 1
id: on-network/cancel-peril
title: Cancelling an imminent peril asks for the normal priority and keeps the call
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-cancels-peril, resource-priority-restored, resource-priority-in-peril-cancel]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target, call_type: imminent_peril }
steps:
  - use: sip-cancel
    with: { emergency: false }
