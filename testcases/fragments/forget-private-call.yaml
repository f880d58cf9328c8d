format: 1
fragment: forget-private-call
description: The peer hangs up, and TFP7 runs out.
configure:
  TFP7: 1s
steps:
  - use: peer-hangs-up
  - wait: TFP7 * 9/8 + $allowance
