format: 1
id: broadcast/leaving-keeps-tfb1
title: TFB1 runs on when a receiver leaves
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-times-out]
configure:
  TFB1: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time), at_most: 2min }
preamble:
  - use: hear-broadcast
  - user: release
    at: TFB1 / 2
    before: TFB1
    from: heard
steps:
  - expect: nothing
    for: TFB1 * 9/8
    from: heard
  - use: start-broadcast
