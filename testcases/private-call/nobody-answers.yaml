format: 1
id: private-call/nobody-answers
title: A call that rings for TFP2 is rejected as FAILED
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-ring-times-out]
official: { mcptt: 7.2.5/3 }
configure:
  TFP2: { to: 1s, at_most: 1min }
preamble:
  - use: ring
steps:
  - expect: PRIVATE CALL REJECT
    ies: { reason: FAILED }
    at: TFP2
  - use: check-private-call-over
