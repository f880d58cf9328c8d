format: 1
id: floor/requester-leaves-call
title: The requests stop when the user leaves the call
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-ends-with-call]
preamble:
  - use: floor-slow-requests
  - use: floor-join
  - use: request-floor
steps:
  - user: release
    before: T201 * C201
    label: left
  - expect_no: FLOOR REQUEST
    for: T201 * (C201 + 1)
  # A device may withdraw its request first.
  - expect: FLOOR RELEASE
    within: T201
    from: left
    optional: true
  - use: floor-is-over
