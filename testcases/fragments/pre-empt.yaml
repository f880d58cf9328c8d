format: 1
fragment: pre-empt
description: The device talks, and the peer pre-empts it. The first Floor Granted is labelled `granted`.
configure:
  T206: { at_least: 20s }
steps:
  - use: talk
  - send: FLOOR REQUEST
    ies: { floor_priority: 255, floor_indicator: 4096 }
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
    label: granted
