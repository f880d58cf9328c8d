format: 1
id: floor/private-floor-falls-idle
title: In a private call the floor is granted only once the peer has been silent for T203
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-private-granted]
configure:
  TFP5: &long { at_least: 1min }
  T230: *long
  T203: { to: 800ms + 16 * $allowance, at_least: 800ms + 16 * $allowance, at_most: 10s }
preamble:
  - use: floor-timers
  - use: call-as-callee
  - send: RTP
    label: speech
steps:
  - send: FLOOR REQUEST
    at: T203 * 7/8 - $allowance
    before: T203
  - expect: nothing
    for: T203 / 4
  - send: FLOOR REQUEST
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
