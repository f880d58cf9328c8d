format: 1
id: private-call/ringing-changes-nothing
title: RINGING does not stop the repeats, which carry the same offer
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [ringing-changes-nothing]
preamble:
  - use: dial
    with: { mode: manual }
steps:
  - send: PRIVATE CALL RINGING
    before: TFP1
  - expect: PRIVATE CALL SETUP REQUEST
    within: TFP1 + $response
    ies: { sdp: $offer }
