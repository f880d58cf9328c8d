format: 1
id: group-call/rejoin
title: A user who calls after leaving rejoins the stored call with no probe
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-rejoined]
preamble:
  - use: join-call
    with: { refresh_interval: 600 }
  - use: leave-call
  - use: waive-call-type
  - wait: $allowance
steps:
  - user: start_group_call
    before: TFG5
    from: left
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    timer: TFG2
  - use: check-call
