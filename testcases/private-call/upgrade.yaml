format: 1
id: private-call/upgrade
title: An upgrade is a new request for the same call, with the upgrading user as caller
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-sent, private-upgrade-acked]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
variations:
  - { name: as-caller, setup: call-as-caller }
  - { name: as-callee, setup: call-as-callee }
preamble:
  - use: $setup
steps:
  - use: check-ordinary
  - requirement: private-upgrade-acked
    steps:
      - repeat: 2
        steps:
          - send: PRIVATE CALL ACCEPT
            before: TFP1 * (CFP1 - 1)
          - expect: PRIVATE CALL ACCEPT ACK
      - expect: nothing
        for: TFP1 * 1.3 + 2 * $allowance
      - use: check-emergency
