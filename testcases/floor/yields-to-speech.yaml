format: 1
id: floor/yields-to-speech
title: A UE does not take the floor while another user's RTP goes on
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-yields-to-speech]
configure:
  T201: { to: 160ms + 8 * $allowance, at_least: 30ms + 4 * $allowance }
preamble:
  - use: floor-join
steps:
  - use: request-floor
  - repeat: 4 * C201
    steps:
      - send: RTP
        at: T201 / 2
        before: T201
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
  - expect: nothing
    for: T201 * 2 * C201
    from: requested
