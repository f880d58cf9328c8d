format: 1
fragment: request-floor
description: The user presses the talk button. The first request is labelled `requested`.
steps:
  - user: ptt_press
  - expect: FLOOR REQUEST
    ies: { user_id: $device }
    save: { own_priority: floor_priority, own_ssrc: ssrc }
    label: requested
