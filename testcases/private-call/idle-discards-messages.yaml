format: 1
id: private-call/idle-discards-messages
title: With no call, the messages of a call get no answer
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-unexpected-ignored]
steps:
  - send: PRIVATE CALL RINGING
  - send: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
  - send: PRIVATE CALL REJECT
  - send: PRIVATE CALL RELEASE ACK
  - send: PRIVATE EMERGENCY CALL CANCEL
    only: [mcptt, mcptt-priority-id]
  - user: accept
  - use: check-private-call-over
