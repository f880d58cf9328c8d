format: 1
id: private-call/media-establishes
title: The caller's RTP does as well as its ACCEPT ACK
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-established-by-media]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: be-called
steps:
  - use: caller-talks
  - expect_no: PRIVATE CALL ACCEPT
    for: TFP4 * 1.3 + 2 * $allowance
  - use: check-private-call
