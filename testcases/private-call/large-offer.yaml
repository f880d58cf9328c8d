format: 1
id: private-call/large-offer
title: A call with a large offer is accepted
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [long-values-kept]
configure:
  TFP5: { at_least: 1min }
steps:
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    pad_sdp: 1200
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - use: user-hangs-up
