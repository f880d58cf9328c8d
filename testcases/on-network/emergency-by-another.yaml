format: 1
id: on-network/emergency-by-another
title: The re-INVITEs that tell of another user's emergency and its end are accepted
profiles: [mcptt-on-network]
tags: [on-network]
requirements: [client-accepts-change]
variations:
  - { name: prearranged, target: $group }
  - { name: chat, target: $chat_group }
preamble:
  - use: sip-call
    with: { target: $target }
steps:
  - use: sip-tell
    with: { emergency_ind: true, alert_ind: false, priority: $emergency_priority }
  - use: sip-tell
    with: { emergency_ind: false, priority: $normal_priority }
