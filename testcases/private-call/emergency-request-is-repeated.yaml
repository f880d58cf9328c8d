format: 1
id: private-call/emergency-request-is-repeated
title: Each copy of an emergency request is an emergency, and so is the call that follows
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-setup-repeated, private-emergency-established]
preamble:
  - use: brisk-repeats
  - use: dial
    with: { mode: manual, call_type: emergency, sent_type: EMERGENCY PRIVATE CALL }
steps:
  - use: all-copies-with-sdp
    with: { message: PRIVATE CALL SETUP REQUEST, gap: TFP1, copies: CFP1, sdp: $offer }
  - send: PRIVATE CALL ACCEPT
    before: TFP1
  - expect: PRIVATE CALL ACCEPT ACK
  - use: check-emergency
    requirement: private-emergency-established
