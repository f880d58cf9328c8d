format: 1
fragment: all-copies
description: >
  After the first copy of `message`, the rest must come `gap` apart, `copies` in all. The next step can still answer
  the last.
parameters:
  message:
  gap:
  copies:
steps:
  - repeat: $copies - 1
    steps:
      - expect: $message
        at: $gap
