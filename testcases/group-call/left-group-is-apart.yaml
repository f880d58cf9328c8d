format: 1
id: group-call/left-group-is-apart
title: What is announced in a group that the user has left does not touch the call in another
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [groups-are-independent]
peers: [other]
configure:
  TFG5: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time) }
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
  MaxDuration: { at_least: 2 * TFG5 + 1min }
preamble:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { group_id: $other_group }
  - use: leave-call
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { group_id: $other_group, call_type: emergency, call_start_time: $now - 20s, refresh_interval: 20000 }
    before: TFG5
    from: left
    label: heard
  - use: check-call
  # The other group's TFG5 runs out, and its values are released.
  - wait: TFG5 * 9/8 + $allowance
    from: heard
  - use: check-call
