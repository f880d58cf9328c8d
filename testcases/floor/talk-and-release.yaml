format: 1
id: floor/talk-and-release
title: A UE with the floor sends RTP, and stops with Floor Release when the button is let go
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talks]
configure:
  T206: { at_least: 20s }
preamble:
  - use: talk
steps:
  - expect: RTP
  - user: ptt_release
  - expect: FLOOR RELEASE
    ies: { user_id: $device }
  - expect_no: RTP
    for: 300ms
