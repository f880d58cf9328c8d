format: 1
id: private-call/upgrades-take-turns
title: Each side can upgrade and cancel after the other has
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-answered, private-upgrade-sent, private-cancel-sent, private-cancel-acked]
rights: [end-others-private-emergency]
configure:
  TFP5: { at_least: 1min + 16 * $action_time }
  TFP8: { at_least: 1min + 16 * $action_time }
preamble:
  - use: call-as-caller
steps:
  - repeat: 2
    steps:
      - use: peer-upgrades
      - use: user-cancels
        requirement: private-cancel-sent
      - use: user-upgrades
        requirement: private-upgrade-sent
      - use: peer-cancels
        requirement: private-cancel-acked
  - use: user-hangs-up
