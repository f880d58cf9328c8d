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
  - use: floor-time-runs-out
