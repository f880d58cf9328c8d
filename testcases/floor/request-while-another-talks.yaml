format: 1
id: floor/request-while-another-talks
title: The talk button sends Floor Request while another user has the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-requested, floor-is-taken]
preamble:
  - use: floor-join
  - use: floor-long-t203
  - send: FLOOR TAKEN
  - send: RTP
steps:
  - use: take-floor
