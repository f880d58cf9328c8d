format: 1
id: private-call/accept-ack-establishes
title: ACCEPT ACK stops the repeats and establishes the call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-established]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-callee
steps:
  - expect: nothing
    for: TFP4 * 1.3 + 2 * $allowance
  - use: check-private-call
