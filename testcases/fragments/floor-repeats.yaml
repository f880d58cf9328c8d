format: 1
fragment: floor-repeats
description: After request-floor, `copies` more of the same request must come, T201 apart, and then Floor Taken.
parameters:
  copies: C201 - 1
steps:
  - repeat: $copies
    steps:
      - expect: FLOOR REQUEST
        ies: { user_id: $device, ssrc: $own_ssrc, floor_priority: $own_priority, floor_indicator: $own_indicator }
        at: T201
  - expect: FLOOR TAKEN
    at: T201
