format: 1
id: on-network/call-refused
title: A refused emergency call is acknowledged
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [sip-acknowledges]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - user: start_group_call
    group: $target
    call_type: emergency
  - expect: INVITE
    ies: { emergency_ind: true }
steps:
  - send: SIP RESPONSE
    ies: { status: 403, emergency_ind: false, alert_ind: false }
  - expect: ACK
  # Nothing forbids falling back on a normal call.
  - expect: INVITE
    optional: true
    within: 200ms
