format: 1
id: floor/talk-time-is-limited
title: A talker is stopped after T206 and T207
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talk-time-limited]
preamble:
  - use: floor-short-burst
  - use: talk
steps:
  - expect: RTP
    label: first_speech
  # Nothing that others send restarts T206 or T207.
  - { use: floor-disturb, with: { after: T206 / 2 } }
  - { use: floor-disturb, with: { after: "min(T206 + T207 / 2, (T206 + T207) * 7/8 - 4 * $allowance)" } }
  - use: floor-time-runs-out
  - expect_no: RTP
    for: 250ms
  - user: ptt_release
  - use: floor-has-no-arbitrator
