format: 1
id: floor/private-floor-falls-idle
title: In a private call the floor is granted only once the peer has been silent for T203
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-private-granted]
preamble:
  - use: floor-short-t203
  - use: floor-private-call
  - send: RTP
  # Each packet restarts T203.
  - send: RTP
    at: T203 / 4
steps:
  - send: FLOOR REQUEST
    at: T203 * 7/8 - $allowance
    before: T203
  - expect: nothing
    for: T203 / 4 + $allowance
  - send: FLOOR REQUEST
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
