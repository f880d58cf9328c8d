format: 1
id: private-call/peer-accepts
title: ACCEPT is acknowledged, stops the repeats and establishes the call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-accept-acked]
configure:
  TFP5: { at_least: 1min }
variations:
  - { name: automatic, mode: automatic }
  - { name: manual, mode: manual }
preamble:
  - use: dial
    with: { mode: $mode }
steps:
  - send: PRIVATE CALL ACCEPT
    before: TFP1 * CFP1
  - expect: PRIVATE CALL ACCEPT ACK
  - expect: nothing
    for: TFP1 * 1.3 + 2 * $allowance
  - use: check-private-call
