format: 1
id: on-network/cancel-emergency-of-another
title: A user with the right cancels the emergency that another raised
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-cancels-emergency]
rights: [end-others-emergency]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
  - use: sip-tell
    with: { emergency_ind: true, alert_ind: false, priority: $emergency_priority }
steps:
  - use: sip-cancel
