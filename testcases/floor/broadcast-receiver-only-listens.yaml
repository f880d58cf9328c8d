format: 1
id: floor/broadcast-receiver-only-listens
title: The receiver of a broadcast does not ask for the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor, broadcast]
requirements: [floor-broadcast-listens]
official: { mcptt: 7.1.12/1 }
preamble:
  - use: hear-broadcast
  - wait: 50ms + $allowance
steps:
  - user: ptt_press
  - expect_no: FLOOR REQUEST
    for: 300ms
