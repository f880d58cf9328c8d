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
  - expect: nothing
    for: 300ms
    requirement: join-silent
  - use: check-call
