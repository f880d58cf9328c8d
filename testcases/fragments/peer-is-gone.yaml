format: 1
fragment: peer-is-gone
description: The peer answers nothing until the device has given up repeating its last message.
steps:
  - wait: max(max(TFP1 * (CFP1 + 1), TFP3 * (CFP3 + 1)), TFP4 * (CFP4 + 1)) * 9/8 + 4 * $allowance
    label: ended
