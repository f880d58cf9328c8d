format: 1
fragment: all-copies-with-sdp
description: As all-copies, and each must have this `sdp`.
parameters:
  message:
  gap:
  copies:
  sdp:
steps:
  - repeat: $copies - 1
    steps:
      - expect: $message
        ies: { sdp: $sdp }
        at: $gap
