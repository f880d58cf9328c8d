format: 1
id: broadcast/receiver-times-out
title: A receiver that hears no more of a broadcast is free after TFB1
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-times-out]
configure:
  TFB1: { to: 1s + 24 * ($allowance + $action_time), at_most: 1min }
preamble:
  - use: hear-broadcast
steps:
  - expect: nothing
    for: TFB1 * 9/8
  - use: start-broadcast
