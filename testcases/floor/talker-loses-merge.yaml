format: 1
id: floor/talker-loses-merge
title: A talker whose call loses a merge stops talking, and has to ask for the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-restarts-on-merge]
preamble:
  - use: talk
  - expect: RTP
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 5s }
  - expect_no: RTP
    for: 250ms
  - user: ptt_release
  - use: floor-has-no-arbitrator
