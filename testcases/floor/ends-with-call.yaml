format: 1
id: floor/ends-with-call
title: After leaving the call the talk button sends nothing
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-ends-with-call]
preamble:
  - use: floor-join
  - use: floor-deny-is-obeyed
  - use: quiet-floor
  - use: leave-call
steps:
  - user: ptt_press
  - expect_no: FLOOR REQUEST
    for: 300ms
