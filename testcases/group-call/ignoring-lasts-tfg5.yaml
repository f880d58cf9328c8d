format: 1
id: group-call/ignoring-lasts-tfg5
title: The device ignores the group until TFG5 has passed with no announcement
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [tfg5-restarted, tfg5-expiry, call-left]
configure:
  TFG5: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time) }
preamble:
  - use: join-call
steps:
  - use: leave-call
  - wait: $left + TFG5 * 7/8 - $allowance
  - use: check-ignoring
    with: { before: $left + TFG5 }
    requirement: call-left
  - wait: $invited + TFG5 * 7/8 - $allowance
  - use: check-ignoring
    with: { before: $invited + TFG5 }
  - wait: TFG5 * 9/8 + $allowance
    from: invited
  - use: check-idle
    requirement: tfg5-expiry
