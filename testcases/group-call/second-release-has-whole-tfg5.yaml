format: 1
id: group-call/second-release-has-whole-tfg5
title: After rejoining and leaving again, the device ignores the group for a whole TFG5
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-left, call-rejoined]
configure:
  TFG5: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time) }
  MaxDuration: { at_least: TFG5 + 1min }
preamble:
  - use: join-call
  - use: leave-call
  - use: waive-call-type
  - user: start_group_call
    before: TFG5
  - use: check-call
  - wait: TFG5 / 2
steps:
  - use: leave-call
  - user: start_group_call
    at: TFG5 * 3/4 - 3 * $action_time
    before: TFG5
  - use: check-call
    requirement: call-rejoined
