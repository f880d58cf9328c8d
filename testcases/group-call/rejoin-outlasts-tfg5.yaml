format: 1
id: group-call/rejoin-outlasts-tfg5
title: A call that was rejoined goes on when the old TFG5 would have run out
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-rejoined]
configure:
  TFG5: { to: 1s, at_least: 200ms + 4 * ($allowance + $action_time) }
  MaxDuration: { at_least: TFG5 + 1min }
preamble:
  - use: join-call
  - use: leave-call
  - use: waive-call-type
steps:
  - user: start_group_call
    before: TFG5
  - wait: TFG5 * 9/8 + $allowance
    from: left
  - use: check-call
