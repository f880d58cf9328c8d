format: 1
id: on-network/peril-to-emergency
title: An imminent peril call is upgraded with emergency-ind true and no imminentperil-ind
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-upgrades-to-emergency, indicators-valid]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target, call_type: imminent_peril }
steps:
  - use: sip-upgrade
