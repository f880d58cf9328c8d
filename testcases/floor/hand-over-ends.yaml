format: 1
id: floor/hand-over-ends
title: The grantee's RTP ends a hand-over while T233 runs, and the device arbitrates no more
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-hand-over-ends]
peers: [other]
preamble:
  - use: floor-unused-grant
steps:
  - send: RTP
    ies: { ssrc: $grantee_ssrc }
    at: T205 + T233 / 2
    before: T205 + T233
  - send: FLOOR REQUEST
    ies: { user_id: $next, ssrc: $next_ssrc }
    at: 20ms + $allowance
  - expect: nothing
    for: (T205 + T233) * 9/8 + $allowance
    from: last_grant
