format: 1
id: floor/withdrawal-leaves-floor-idle
title: In a private call, a UE that has withdrawn its request grants the peer's
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-private-granted]
preamble:
  - use: floor-slow-requests
  - use: call-as-callee
  - use: quiet-floor
  - use: request-floor
  - user: ptt_release
    before: T201 * C201
  - expect: FLOOR RELEASE
steps:
  - send: FLOOR REQUEST
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
