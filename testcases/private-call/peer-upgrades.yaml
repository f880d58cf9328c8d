format: 1
id: private-call/peer-upgrades
title: Each copy of the peer's upgrade gets one ACCEPT, with the peer as caller
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-answered]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
variations:
  - { name: as-caller, setup: call-as-caller }
  - { name: as-callee, setup: call-as-callee }
preamble:
  - use: $setup
steps:
  - repeat: 2
    steps:
      - send: PRIVATE CALL SETUP REQUEST
        ies: { call_type: EMERGENCY PRIVATE CALL, caller: $peer, callee: $device }
      - expect: PRIVATE CALL ACCEPT
  - expect_no: PRIVATE CALL ACCEPT
    for: TFP4 * 1.3 + 2 * $allowance
