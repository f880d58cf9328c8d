format: 1
id: group-call/similar-group-is-another
title: A probe for a group whose ID nearly matches gets no answer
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
    for: 150ms + $allowance
  - use: check-call
