format: 1
id: on-network/upgrade-with-alert
title: An upgrade with an alert has alert-ind true and the user's location
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-adds-alert]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
steps:
  - user: upgrade_with_alert
  - expect: RE-INVITE
    ies: { emergency_ind: true, alert_ind: true, location: present, resource_priority: $emergency_priority }
  - use: sip-grant
