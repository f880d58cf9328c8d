format: 1
id: broadcast/is-repeated
title: The same message is repeated every TFB2, until the user ends the broadcast with one END
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-repeated, broadcast-ended]
official: { mcptt: [7.1.11/2, 7.1.11/3] }
configure:
  TFB2: { to: 1s, at_most: 10s }
  TFB1: { at_least: 4 * TFB2 + 30s }
preamble:
  - use: start-broadcast
steps:
  - repeat: 2
    steps:
      - expect: GROUP CALL BROADCAST
        at: TFB2
  - requirement: broadcast-ended
    steps:
      - user: release
      - expect: GROUP CALL BROADCAST END
      - expect: nothing
        for: TFB2 * 1.3 + 2 * $allowance
