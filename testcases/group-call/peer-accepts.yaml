format: 1
id: group-call/peer-accepts
title: A peer's GROUP CALL ACCEPT leaves the device's call as it is
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [peer-accept-harmless]
preamble:
  - use: originate-call
steps:
  - send: GROUP CALL ACCEPT
    label: accepted
  - expect_no: GROUP CALL ANNOUNCEMENT
    for: 150ms
  - expect: nothing
    for: 150ms
    from: accepted
  - use: check-call
