format: 1
id: private-call/peer-hangs-up
title: The peer's RELEASE is acknowledged and ends the call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-release-acked]
configure:
  TFP5: { at_least: 1min }
variations:
  - { name: as-caller, setup: call-as-caller }
  - { name: as-callee, setup: call-as-callee }
preamble:
  - use: $setup
steps:
  - send: PRIVATE CALL RELEASE
  - expect: PRIVATE CALL RELEASE ACK
  - use: check-private-call-over
