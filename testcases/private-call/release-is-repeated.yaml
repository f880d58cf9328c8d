format: 1
id: private-call/release-is-repeated
title: An unacknowledged RELEASE is repeated up to the limit, and then the call is over
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-release-repeated]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-caller
  - use: check-private-call
steps:
  - use: repeats
    with: { message: PRIVATE CALL RELEASE, gap: TFP3, copies: CFP3, one_more_allowed: true }
  - use: be-called
