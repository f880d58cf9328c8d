format: 1
fragment: request-floor
description: The user presses the talk button. The first request is labelled `requested`.
parameters:
  indicator: any
steps:
  - user: ptt_press
  - expect: FLOOR REQUEST
    ies: { user_id: $device, floor_indicator: $indicator }
    save: { own_priority: floor_priority, own_ssrc: ssrc, own_indicator: floor_indicator }
    label: requested
