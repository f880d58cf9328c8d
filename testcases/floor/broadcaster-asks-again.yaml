format: 1
id: floor/broadcaster-asks-again
title: The originator of a broadcast who has let go can ask for the floor again
profiles: [mcptt, mcptt-priority-id]
tags: [floor, broadcast]
requirements: [floor-broadcaster-requests]
configure:
  TFB1: { at_least: 10s + T201 * C201 + 4 * $action_time }
preamble:
  - use: start-broadcast
  - use: quiet-floor
steps:
  - use: take-floor
