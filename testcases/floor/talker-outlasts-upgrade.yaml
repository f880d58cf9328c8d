format: 1
id: floor/talker-outlasts-upgrade
title: A change of call type leaves the floor with the talker
profiles: [mcptt, mcptt-priority-id]
tags: [floor, call-type]
requirements: [floor-talks]
configure:
  T206: { at_least: 20s }
preamble:
  - use: talk
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - use: check-call
  - user: ptt_release
  - expect: FLOOR RELEASE
    ies: { user_id: $device }
