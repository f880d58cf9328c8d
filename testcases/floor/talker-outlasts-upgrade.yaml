format: 1
id: floor/talker-outlasts-upgrade
title: A change of call type leaves the floor with the talker
profiles: [mcptt, mcptt-priority-id]
tags: [floor, call-type]
requirements: [floor-talks]
preamble:
  - use: talk
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - use: check-call
  - expect: RTP
  - user: ptt_release
  - expect: FLOOR RELEASE
    ies: { user_id: $device }
