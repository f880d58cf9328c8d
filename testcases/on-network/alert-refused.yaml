format: 1
id: on-network/alert-refused
title: When the call is granted and its alert is not, the INFO that says so is answered
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-answers-info]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - user: start_with_alert
    group: $target
  - expect: INVITE
    ies: { emergency_ind: true, alert_ind: true }
  - use: sip-grant
    with: { warning: 149 }
steps:
  - send: INFO
    ies: { emergency_ind: true, alert_ind: false }
  - expect: SIP RESPONSE
    ies: { status: 200 }
