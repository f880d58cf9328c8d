format: 1
fragment: check-ignoring
description: The device must be ignoring the group. The announcement, which restarts TFG5, must go `before` TFG5 runs out.
parameters:
  before:
steps:
  - use: invite
    with: { before: $before }
  - use: check-out-of-call
