format: 1
id: private-call/manual-call-rings
title: A manual call gets one RINGING however often it is requested
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-rings]
official: { mcptt: 7.2.5/1 }
steps:
  - use: ring
  - send: PRIVATE CALL SETUP REQUEST
  - expect: nothing
    for: 200ms
