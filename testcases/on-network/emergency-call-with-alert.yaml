format: 1
id: on-network/emergency-call-with-alert
title: An emergency call with an alert has alert-ind true and the user's location
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-adds-alert]
variations:
  - { name: prearranged, target: $group, session: prearranged }
  - { name: chat, target: $chat_group, session: chat }
steps:
  - user: start_with_alert
    group: $target
  - expect: INVITE
    ies: { session_type: $session, emergency_ind: true, alert_ind: true, location: present, resource_priority: $emergency_priority }
  - use: sip-grant
