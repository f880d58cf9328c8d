format: 1
id: floor/talk-time-serves-queue
title: A talker whose time is up grants the floor to the user who waits
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talk-time-limited]
preamble:
  - use: floor-needs-queueing
  - use: floor-short-burst
  - use: talk
  - expect: RTP
    label: began
  - use: floor-ask-to-queue
steps:
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
    between: [T206 + T207 - $allowance, $began - $taken + T206 + T207 + $allowance]
    from: taken
    timer: T206 and T207
  - expect_no: RTP
    for: 250ms
