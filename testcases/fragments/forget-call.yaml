format: 1
fragment: forget-call
description: The user leaves the call, and TFG5 runs out.
configure:
  TFG5: 1s
steps:
  - user: release
  - wait: TFG5 * 9/8 + $allowance
