format: 1
id: private-call/second-emergency-has-whole-tfp8
title: An emergency lasts its own TFP8, however the ones before it ended
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-times-out]
rights: [end-others-private-emergency]
configure:
  TFP8: { to: 1s + 8 * ($allowance + $action_time), at_least: 1s + 8 * ($allowance + $action_time), at_most: 4min }
  TFP5: { at_least: 2 * TFP8 + 10s }
variations:
  - { name: own, upgrade: user-upgrades }
  - { name: peers, upgrade: peer-upgrades }
preamble:
  - use: emergency-as-callee
  - use: peer-hangs-up
  - use: emergency-as-callee
  - use: user-hangs-up
  - use: emergency-as-callee
  - use: user-cancels
  - use: peer-upgrades
  - use: peer-cancels
  - wait: TFP8 / 4
  - use: $upgrade
steps:
  - user: downgrade
    at: TFP8 * 7/8 - $allowance - $action_time
    before: TFP8
    from: upgraded
  - expect: PRIVATE EMERGENCY CALL CANCEL
