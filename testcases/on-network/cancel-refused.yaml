format: 1
id: on-network/cancel-refused
title: After a refused cancel the emergency goes on, and the user can cancel again
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-survives-refusal]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target, call_type: emergency }
  - user: downgrade
  - expect: RE-INVITE
    ies: { emergency_ind: false }
steps:
  - send: SIP RESPONSE
    ies: { status: 403, emergency_ind: true }
  - use: sip-refused
  - use: sip-cancel
