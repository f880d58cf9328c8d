format: 1
id: group-call/call-survives-junk
title: Datagrams that hold nothing usable do not end or change the call
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-message-discarded]
preamble:
  - use: join-call
steps:
  - send_raw: ""
  - send_raw: 00
  - send_raw: 63 12 34 00 01 78
  - send_raw: 02
  - send_raw: 01 ff ff 78
  - send: GROUP CALL ANNOUNCEMENT
    cut: sdp
  - send: GROUP CALL ACCEPT
    cut: group_id
  - use: check-call
