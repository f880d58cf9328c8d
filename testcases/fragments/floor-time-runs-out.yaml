format: 1
fragment: floor-time-runs-out
description: The device must send `message` T206 and T207 after its first RTP, labelled `first_speech`.
parameters:
  message: FLOOR RELEASE
  about: $device
steps:
  # Two timers run one after the other, and each has the allowance.
  - expect: $message
    ies: { user_id: $about }
    between: [T206 + T207 - $allowance, $first_speech - $taken + T206 + T207 + $allowance]
    from: taken
    timer: T206 and T207
    label: stopped
