format: 1
id: on-network/emergency-then-peril
title: One call goes to an emergency and back, then to an imminent peril and back
description: Related to TS 36.579-2 test case 6.1.1.1, of which only the title is known.
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-upgrades-to-emergency, client-cancels-emergency, client-upgrades-to-peril, client-cancels-peril]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
steps:
  - use: sip-upgrade
  - use: sip-cancel
    requirement: client-cancels-emergency
  - use: sip-upgrade
    with: { emergency: false }
    requirement: client-upgrades-to-peril
  - use: sip-cancel
    with: { emergency: false }
    requirement: client-cancels-peril
