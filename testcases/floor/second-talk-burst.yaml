format: 1
id: floor/second-talk-burst
title: A second talk burst has its whole time, wherever the first was ended
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talk-time-limited]
variations:
  - { name: after-letting-go, pre_empted: false }
  - { name: after-pre-emption, pre_empted: true }
preamble:
  - use: floor-short-burst
  - use: talk
  - expect: RTP
  - when: $pre_empted
    steps:
      # While T207 runs, if it is long enough to be sure of that.
      - wait: min(T206 + T207 / 4, (T206 + T207) * 7/8 - 4 * $allowance)
      - use: floor-pre-empt
      - send: RTP
      - send: FLOOR RELEASE
        at: 20ms + $allowance
  - use: quiet-floor
  - use: take-floor
steps:
  - expect: RTP
    label: first_speech
  - use: floor-time-runs-out
