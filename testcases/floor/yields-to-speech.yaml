format: 1
id: floor/yields-to-speech
title: A UE does not take the floor while another user's RTP goes on
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-yields]
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
steps:
  - use: request-floor
  - repeat: 4 * C201
    steps:
      - send: RTP
        at: T201 / 2
        before: T201
  - expect: nothing
    for: T201 * 2 * C201
    from: requested
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
