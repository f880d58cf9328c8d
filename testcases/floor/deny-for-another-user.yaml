format: 1
id: floor/deny-for-another-user
title: Floor Deny for another user does not stop the requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-answer-obeyed]
peers: [other]
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
steps:
  - use: request-floor
  - send: FLOOR DENY
    ies: { user_id: $other, reject_cause: 1 }
    adopt: false
  - wait: T201 * (C201 - 1)
  - expect: FLOOR TAKEN
    within: T201 + $response
