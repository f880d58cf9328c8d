format: 1
id: group-call/max-duration-after-rejoining
title: Rejoining does not give a call more time
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [tfg6-remainder, call-rejoined]
configure:
  MaxDuration: { to: 1min, at_least: 3s + 2 * $clock_error + 4 * $action_time }
  TFG5: { to: 30s, at_least: 200ms + 4 * ($allowance + $action_time) }
preamble:
  - use: join-call
    with: { started: $now - MaxDuration + 2s + 2 * $clock_error + 4 * ($allowance + $action_time) }
  - use: leave-call
  - use: waive-call-type
  - user: start_group_call
    before: TFG5
steps:
  - use: check-call-ends
    with: { end: $start + MaxDuration }
