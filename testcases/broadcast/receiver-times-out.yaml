format: 1
id: broadcast/receiver-times-out
title: A receiver that hears no more of a broadcast is free after TFB1
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-times-out]
configure:
  TFB1: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time), at_most: 2min }
preamble:
  - use: hear-broadcast
  # A device that never held the broadcast would pass the rest.
  - use: check-occupied
    with: { before: TFB1 }
steps:
  - expect: nothing
    for: TFB1 * 9/8
    from: heard
  - use: start-broadcast
