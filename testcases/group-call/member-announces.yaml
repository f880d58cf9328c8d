format: 1
id: group-call/member-announces
title: However the device enters a call, it then announces it by the stored refresh interval
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [$rule]
configure:
  user_ack_required: $asks
variations:
  - { name: joined, asks: false, confirm: false, rule: announced-call-joined }
  - { name: accepted, asks: true, confirm: false, rule: accept-silent }
steps:
  - use: announce-call
    with: { refresh_interval: 600 }
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    timer: TFG2
