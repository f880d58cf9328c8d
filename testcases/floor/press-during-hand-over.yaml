format: 1
id: floor/press-during-hand-over
title: While it hands the floor over, the device does not ask for it
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-hands-over]
peers: [other]
preamble:
  - use: floor-timers
  - use: floor-short-t233
    with: { also: "max(0ms, 2.4 * $action_time - T205 * C205)" }
  - use: floor-needs-queueing
  - use: talk
  - use: floor-two-waiting
  - use: floor-hand-over
steps:
  - user: ptt_press
    before: T205 * C205 + T233 - 150ms - 2 * $allowance
  - expect: nothing
    for: 100ms
