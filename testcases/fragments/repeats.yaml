format: 1
fragment: repeats
description: After the first copy of `message`, the rest must come `gap` apart, `copies` in all. The last is labelled `last_copy`.
parameters:
  message:
  gap:
  copies:
  one_more_allowed: false
steps:
  - repeat: $copies - 1
    steps:
      - expect: $message
        at: $gap
        label: last_copy
  - expect: $message
    at: $gap
    optional: true
    when: $one_more_allowed
    label: last_copy
  - expect_no: $message
    for: $gap * 1.3 + 2 * $allowance
