format: 1
id: private-call/second-manual-call
title: A second manual call rings, and its ACCEPT is repeated in full like the first
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-user-accepts, private-rings, private-accept-repeated, private-release-repeated]
preamble:
  - use: brisk-repeats
steps:
  - repeat: 2
    steps:
      - use: ring
        requirement: private-rings
      - user: accept
        before: TFP2
      - expect: PRIVATE CALL ACCEPT
        save: { answer_sdp: sdp }
      - use: all-copies-with-sdp
        with: { message: PRIVATE CALL ACCEPT, gap: TFP4, copies: CFP4, sdp: $answer_sdp }
        requirement: private-accept-repeated
      - send: PRIVATE CALL ACCEPT ACK
        before: TFP4
      - requirement: private-release-repeated
        steps:
          - use: check-private-call
          - use: all-copies
            with: { message: PRIVATE CALL RELEASE, gap: TFP3, copies: CFP3 }
          - send: PRIVATE CALL RELEASE ACK
            before: TFP3
