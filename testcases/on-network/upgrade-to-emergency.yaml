format: 1
id: on-network/upgrade-to-emergency
title: A normal call is upgraded to an emergency by a re-INVITE in its dialog
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-upgrades-to-emergency, resource-priority-raised, sip-dialog, invite-bodies]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
steps:
  - use: sip-upgrade
