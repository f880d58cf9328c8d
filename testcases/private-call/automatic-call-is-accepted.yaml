format: 1
id: private-call/automatic-call-is-accepted
title: An automatic call is accepted with an answer to its offer, and no RINGING
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-auto-accepted, sdp-answer, sdp-own-address]
official: { mcptt: 7.2.2/1 }
steps:
  - use: be-called
