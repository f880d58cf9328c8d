format: 1
id: floor/position-of-another-user
title: Queue Position Info about another user does not stop the requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queueing-obeyed]
peers: [other]
preamble:
  - use: floor-needs-queueing
  - use: floor-join
steps:
  - use: request-floor
  - send: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $other, queue_position: 1 }
    adopt: false
  - send: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $longer_device, queue_position: 2 }
    adopt: false
    before: T201 * C201
    from: requested
  - use: floor-taken
