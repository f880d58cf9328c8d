format: 1
id: private-call/second-call-has-own-floor
title: The callee of a second call does not start with the floor, and asks for it with that call's type
profiles: [mcptt, mcptt-priority-id]
tags: [private-call, floor]
requirements: [floor-granted-at-start, floor-indicator]
configure:
  TFP5: { at_least: 1min + 16 * $action_time }
  TFP8: { at_least: 1min + 16 * $action_time }
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
anchors:
  - &automatic { opening: be-called, rings: false, closing: peer-hangs-up }
  - &manual { opening: ring, rings: true, closing: peer-hangs-up }
variations:
  - { <<: *automatic, name: automatic, upgrade: peer-upgrades, cancel: peer-cancels }
  - { <<: *manual, name: manual, upgrade: user-upgrades, cancel: user-cancels }
  - { <<: *automatic, name: long-ago, closing: forget-private-call, upgrade: check-ordinary, cancel: peer-rejects }
preamble:
  - use: floor-timers
  - use: emergency-as-caller
  - use: $closing
  - use: $opening
  - when: $rings
    steps:
      - user: accept
        before: TFP2
      - expect: PRIVATE CALL ACCEPT
steps:
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - expect_no: FLOOR GRANTED
    for: 100ms
  - use: $upgrade
  - use: $cancel
  - use: request-floor
    with: { indicator: { not: { range: [0x1000, 0x1fff] } } }
    requirement: floor-indicator
