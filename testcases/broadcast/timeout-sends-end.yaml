format: 1
id: broadcast/timeout-sends-end
title: From Release 16, the originator sends END when TFB1 runs out
profiles: [mcptt]
tags: [broadcast]
requirements: [broadcast-timeout-sends-end]
min_release: 16
configure:
  TFB1: { to: 1s, at_most: 2min }
preamble:
  - use: start-broadcast
steps:
  - expect: GROUP CALL BROADCAST END
    at: TFB1
