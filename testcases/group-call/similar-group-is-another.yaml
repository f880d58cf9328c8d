format: 1
id: group-call/similar-group-is-another
title: A probe and an announcement for a group whose ID nearly matches are ignored
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [other-group-ignored]
variations:
  - { name: longer, id: $longer_group }
  - { name: shorter, id: $shorter_group }
preamble:
  - use: join-call
steps:
  - send: GROUP CALL PROBE
    ies: { group_id: $id }
  # The draft's answer looks like a periodic announcement, but the next of those is seconds away.
  - expect_no: GROUP CALL ANNOUNCEMENT
    ies: { group_id: any }
    for: 150ms + $allowance
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { group_id: $id, call_start_time: $start - 1s }
  - use: check-call
