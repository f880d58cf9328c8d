format: 1
id: floor/talker-keeps-floor
title: The talker keeps the floor when another user releases it, talks or denies
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talks]
preamble:
  - use: talk
steps:
  - send: FLOOR RELEASE
  - send: RTP
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
  - expect: nothing
    for: 100ms
  - expect: RTP
  - use: floor-let-go
