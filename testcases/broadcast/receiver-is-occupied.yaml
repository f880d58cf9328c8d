format: 1
id: broadcast/receiver-is-occupied
title: A UE that holds a peer's broadcast starts none of its own, even after an END for another
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-occupies]
official: { mcptt: $purpose }
configure:
  user_ack_required: $asks
variations:
  - { name: listening, asks: false, answer: accept, purpose: [] }
  - { name: rejected, asks: true, answer: reject, purpose: 7.1.13/2 }
steps:
  - use: hear-broadcast
    with: { answer: $answer }
  - send: GROUP CALL BROADCAST END
    ies: { call_id: $call.call_id + 1 }
    adopt: false
  - use: check-occupied
