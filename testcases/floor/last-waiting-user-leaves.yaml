format: 1
id: floor/last-waiting-user-leaves
title: When the user who waited behind an unused grant withdraws, the device releases the floor after T233
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grant-passes-on]
peers: [other]
preamble:
  - use: floor-unused-grant
steps:
  - send: FLOOR RELEASE
    ies: { user_id: $next, ssrc: $next_ssrc }
    at: T205 + T233 / 2
    before: T205 + T233
  - expect: FLOOR RELEASE
    ies: { user_id: $device }
    between: [T205 + T233 - $allowance, T205 + T233 + $allowance]
    from: last_grant
    timer: T205 and T233
