format: 1
id: floor/deny-for-another-user
title: Floor Deny for another user does not stop the requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-answer-obeyed]
peers: [other]
preamble:
  - use: floor-join
steps:
  - use: request-floor
  - send: FLOOR DENY
    ies: { user_id: $other, reject_cause: 1 }
    adopt: false
  - send: FLOOR DENY
    ies: { user_id: $longer_device, reject_cause: 1 }
    adopt: false
  - send: FLOOR DENY
    ies: { user_id: $shorter_device, reject_cause: 1 }
    adopt: false
    before: T201 * C201
    from: requested
  - use: floor-taken
