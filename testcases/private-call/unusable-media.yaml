format: 1
id: private-call/unusable-media
title: An automatic call with no usable codec is refused
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-media-refused]
steps:
  - send: PRIVATE CALL SETUP REQUEST
    ies: { sdp: $unusable_sdp }
  - expect: PRIVATE CALL REJECT
    ies: { reason: { one_of: [MEDIA FAILURE, FAILED] } }
  - use: check-private-call-over
