format: 1
id: private-call/peers-emergency-times-out
title: An emergency that the peer began ends after TFP8 too, however often it is requested
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-times-out]
rights: [emergency-private-call]
configure:
  TFP8: { to: 1s + 24 * ($allowance + $action_time), at_least: 1s + 24 * ($allowance + $action_time), at_most: 4min }
  TFP5: { at_least: 2 * TFP8 + 10s }
variations:
  - { name: from-the-start, upgrades: false }
  - { name: upgrade, upgrades: true }
preamble:
  - use: call-as-callee
    with: { call_type: EMERGENCY PRIVATE CALL }
    when: not $upgrades
  - use: upgraded-by-peer
    when: $upgrades
  - wait: 0s
    label: began
steps:
  - send: PRIVATE CALL SETUP REQUEST
    at: TFP8 / 2
    before: TFP8
  - expect: PRIVATE CALL ACCEPT
  - expect: nothing
    for: TFP8 * 9/8
    from: began
  - use: check-ordinary
