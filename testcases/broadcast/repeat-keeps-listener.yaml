format: 1
id: broadcast/repeat-keeps-listener
title: From Release 16, a repeat restarts TFB1 at a UE that listens
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-keeps-tfb1]
min_release: 16
configure:
  TFB1: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time), at_most: 2min }
preamble:
  - use: hear-broadcast
steps:
  - send: GROUP CALL BROADCAST
    at: TFB1 / 2
    before: TFB1
    from: heard
  - use: check-occupied
    with: { at: TFB1 * 3/4, before: TFB1 }
