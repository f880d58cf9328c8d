format: 1
id: private-call/releases-cross
title: A UE that is releasing does not acknowledge the peer's RELEASE
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-unexpected-ignored]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-caller
  - use: check-private-call
steps:
  - send: PRIVATE CALL RELEASE
    before: TFP3
  - expect: PRIVATE CALL RELEASE
    within: TFP3 + $response
