format: 1
id: floor/second-talk-burst
title: A second talk burst has its whole time, wherever the first was ended
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talk-time-limited]
variations:
  - { name: after-letting-go, pre_empted: false }
  - { name: after-pre-emption-in-t207, pre_empted: true }
preamble:
  - use: floor-short-burst
  - use: talk
  - expect: RTP
  - when: $pre_empted
    steps:
      - wait: T206 * 9/8 + $allowance
      - skip: needs T207 to be longer than a quarter of T206
        when: T207 < T206 / 4 + 4 * $allowance
      - use: floor-pre-empt
      - send: RTP
      - send: FLOOR RELEASE
        at: 20ms + $allowance
  - use: quiet-floor
  - use: take-floor
steps:
  - use: floor-time-runs-out
