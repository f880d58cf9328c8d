format: 1
id: floor/listener-does-not-arbitrate
title: In a group call, a UE without the floor answers no request, has no floor to release, and uses no grant
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-only-talker-arbitrates, floor-requested]
preamble:
  - use: floor-join
steps:
  - send: FLOOR REQUEST
    label: asked
  - send: FLOOR QUEUE POSITION REQUEST
  - user: ptt_release
  - send: FLOOR GRANTED
    ies: { user_id: $device }
    label: granted
  - expect_no: RTP
    for: 200ms
  - expect: nothing
    for: $granted - $asked + 200ms
    from: asked
  - use: request-floor
    requirement: floor-requested
