format: 1
id: on-network/upgrade-to-peril
title: A normal call is upgraded to an imminent peril by a re-INVITE in its dialog
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-upgrades-to-peril, resource-priority-raised]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
steps:
  - use: sip-upgrade
    with: { emergency: false }
