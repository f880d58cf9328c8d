format: 1
id: floor/private-call-grants
title: In a private call a request for the idle floor is granted
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-private-granted]
configure:
  TFP5: &long { at_least: 1min }
  T230: *long
preamble:
  - use: call-as-callee
  - use: quiet-floor
  - send: FLOOR RELEASE
steps:
  - send: FLOOR REQUEST
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
