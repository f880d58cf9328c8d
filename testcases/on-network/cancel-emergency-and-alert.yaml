format: 1
id: on-network/cancel-emergency-and-alert
title: Cancelling an emergency and its alert sets both indicators to false
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-cancels-alert]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - user: start_with_alert
    group: $target
  - expect: INVITE
    ies: { emergency_ind: true, alert_ind: true }
  - use: sip-grant
steps:
  - user: downgrade_with_alert
  - expect: RE-INVITE
    ies: { emergency_ind: false, alert_ind: false }
  - use: sip-grant
