format: 1
id: private-call/user-hangs-up
title: Hanging up sends RELEASE with the call's own caller and callee
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-release-sent]
configure:
  TFP5: { at_least: 1min }
variations:
  - { name: as-caller, setup: call-as-caller }
  - { name: as-callee, setup: call-as-callee }
preamble:
  - use: $setup
steps:
  - use: check-private-call
