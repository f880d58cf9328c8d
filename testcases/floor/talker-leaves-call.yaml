format: 1
id: floor/talker-leaves-call
title: RTP stops when the talker leaves the call
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-ends-with-call]
preamble:
  - use: talk
  - expect: RTP
steps:
  - use: leave-call
  - expect_no: RTP
    for: 300ms
  # A device may let go of the floor first.
  - expect: FLOOR RELEASE
    within: 300ms
    from: left
    optional: true
  - use: floor-is-over
