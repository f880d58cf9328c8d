format: 1
id: private-call/accept-is-repeated
title: An unacknowledged ACCEPT is repeated up to the limit, and then the call is given up
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-accept-repeated, private-callee-gives-up]
official: { mcptt: 7.2.2/2 }
preamble:
  - use: be-called
steps:
  - use: repeats
    with: { message: PRIVATE CALL ACCEPT, gap: TFP4, copies: CFP4, one_more_allowed: true }
  - use: check-private-call-over
    requirement: private-callee-gives-up
