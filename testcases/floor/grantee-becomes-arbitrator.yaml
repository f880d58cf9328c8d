format: 1
id: floor/grantee-becomes-arbitrator
title: After a hand-over between two others, the new talker's answer counts and the old one's does not
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-follows-talker]
peers: [other]
preamble:
  - use: floor-join
  - use: floor-long-t203
steps:
  - send: RTP
  - send: FLOOR GRANTED
    ies: { user_id: $other }
    at: 20ms + $allowance
  - send: RTP
    by: other
    at: 20ms + $allowance
    label: speech
  - use: floor-deny-is-obeyed
    with: { who: $other }
  - use: quiet-floor
  - send: RTP
    by: other
    label: speech
  - use: floor-deny-is-ignored
    with: { heard: speech }
