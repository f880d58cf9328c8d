format: 1
id: private-call/late-accept-ack
title: An ACCEPT ACK that comes after the caller's RTP still makes the call one that can be upgraded
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-sent]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: be-called
  - use: caller-talks
  - send: PRIVATE CALL ACCEPT ACK
    before: $accepted + TFP4 * CFP4
steps:
  - use: check-ordinary
