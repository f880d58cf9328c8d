format: 1
id: broadcast/originator-times-out
title: After TFB1 the originator stops repeating, with or without an END
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-times-out]
configure:
  TFB2: { to: 1s, at_most: 10s }
  TFB1: { to: 2 * TFB2, at_most: 2min }
preamble:
  - use: start-broadcast
steps:
  - expect: GROUP CALL BROADCAST END
    at: TFB1
    optional: true
  - wait: TFB1 * 9/8 + $allowance
    from: started
  - expect_no: GROUP CALL BROADCAST
    for: TFB2 * 1.3 + 2 * $allowance
  - use: start-broadcast
