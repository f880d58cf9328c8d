format: 1
fragment: floor-is-over
description: The call is over, so the talk button must send nothing.
steps:
  - user: ptt_release
  - user: ptt_press
  - expect_no: FLOOR REQUEST
    for: 150ms
