format: 1
fragment: floor-give-up
description: >
  The user presses the talk button and lets go. An originator may or may not start with the floor, and does not have it
  after this. It belongs in a preamble, where floor control messages are not judged.
steps:
  - user: ptt_press
  - use: quiet-floor
