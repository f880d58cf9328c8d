format: 1
id: private-call/emergency-times-out
title: An emergency lasts TFP8, and then ends with no message
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-times-out]
rights: [emergency-private-call]
configure:
  TFP8: { to: 1s + 24 * ($allowance + $action_time), at_least: 1s + 24 * ($allowance + $action_time), at_most: 4min }
  TFP5: { at_least: 2 * TFP8 + 10s }
variations:
  - { name: before, is_over: false }
  - { name: after, is_over: true }
preamble:
  - use: upgraded-call
steps:
  - when: $is_over == false
    steps:
      - user: downgrade
        at: TFP8 * 7/8 - $allowance - $action_time
        before: TFP8
      - expect: PRIVATE EMERGENCY CALL CANCEL
  - when: $is_over
    steps:
      - expect: nothing
        for: TFP8 * 9/8
      - use: check-ordinary
