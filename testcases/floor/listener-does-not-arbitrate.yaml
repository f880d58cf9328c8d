format: 1
id: floor/listener-does-not-arbitrate
title: In a group call, a UE without the floor answers no request and has no floor to release
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-only-talker-arbitrates]
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
steps:
  - send: FLOOR REQUEST
  - user: ptt_release
  - expect: nothing
    for: 200ms
