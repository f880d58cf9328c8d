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
    label: first_speech
  - use: floor-ask-to-queue
steps:
  - use: floor-time-runs-out
    with: { message: FLOOR GRANTED, about: $peer }
  - expect_no: RTP
    for: 250ms
  - expect: FLOOR GRANTED
    ies: { user_id: $peer, queue: absent }
    at: T205
    from: stopped
  - send: RTP
  - expect_no: FLOOR GRANTED
    for: T205 * 1.3 + 2 * $allowance
