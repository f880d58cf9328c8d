format: 1
id: private-call/request-is-repeated
title: An unanswered request is repeated up to the limit, and then the call is given up
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-setup-repeated, private-gives-up]
official: { mcptt: 7.2.1/2, mcvideo: 7.2.1/2 }
variations:
  - { name: mcptt, unguarded: false, only: [mcptt, mcptt-priority-id] }
  - { name: mcvideo, unguarded: true, only: [mcvideo] }
preamble:
  - use: dial
steps:
  - use: repeats
    with: { message: PRIVATE CALL SETUP REQUEST, gap: TFP1, copies: CFP1, one_more_allowed: $unguarded }
  - user: release
  - expect: nothing
    for: 100ms
    requirement: private-gives-up
