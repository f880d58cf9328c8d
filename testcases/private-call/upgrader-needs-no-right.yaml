format: 1
id: private-call/upgrader-needs-no-right
title: A user who may not cancel others' emergencies can cancel their own
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-needs-right]
rights: [emergency-private-call]
lacks: [end-others-private-emergency]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: upgraded-call
steps:
  - use: check-emergency
