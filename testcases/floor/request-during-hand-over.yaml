format: 1
id: floor/request-during-hand-over
title: While it hands the floor over, the device denies a third user and not the grantee
description: The third user's request would have pre-empted, or been queued, a moment before.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-hands-over]
peers: [other]
preamble:
  - use: pre-empt
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: 255, floor_indicator: 4096 }
  # The grantee is not in the queue, so its Floor Release does nothing.
  - send: FLOOR RELEASE
  - send: FLOOR REQUEST
    by: other
    ies: { floor_priority: 255, floor_indicator: 4096 + 1024 }
    before: T205 * (C205 - 1)
    from: granted
  - expect: FLOOR DENY
    ies: { user_id: $other, reject_cause: 1 }
