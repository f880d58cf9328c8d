format: 1
id: on-network/cancel-after-peril
title: An emergency that began as an imminent peril is cancelled to a normal call
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-cancels-emergency, resource-priority-restored]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target, call_type: imminent_peril }
  - use: sip-upgrade
steps:
  - use: sip-cancel
