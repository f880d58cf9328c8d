format: 1
fragment: floor-taken
description: >
  After request-floor, nobody answers, and the device must take the floor. Its Floor Taken is labelled `taken`.
steps:
  - expect: FLOOR TAKEN
    ies: { user_id: $device, ssrc: $own_ssrc }
    within: (T201 + $allowance) * C201 + $response
    from: requested
    label: taken
