format: 1
id: group-call/release
title: A device that leaves sends nothing, stops announcing and answers no probe
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-left]
preamble:
  - use: join-call
    with: { refresh_interval: 450 }
steps:
  - use: leave-call
  - expect_no: GROUP CALL ANNOUNCEMENT
    for: 700ms + 2 * $allowance
  - use: check-ignoring
    with: { before: $left + TFG5 }
