format: 1
id: group-call/join
title: An idle device joins an announced call in silence, and stores its values
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [announced-call-joined, join-silent]
peers: [other]
configure:
  user_ack_required: false
steps:
  - use: announce-call
    with: { changed_at: $now - 5s, changed_by: $other }
  # An announcement would pass for a periodic one, but the first of those is seconds away.
  - expect_no: GROUP CALL ANNOUNCEMENT
    for: 300ms
    requirement: join-silent
  - expect: nothing
    for: 300ms
    from: announced
    requirement: join-silent
  - use: check-call
