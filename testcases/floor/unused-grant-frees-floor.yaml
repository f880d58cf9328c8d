format: 1
id: floor/unused-grant-frees-floor
title: When its grant goes unused and nobody waits, the device no longer arbitrates, and sends no Floor Release
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grant-lapses]
peers: [other]
preamble:
  - use: pre-empt
steps:
  - send: FLOOR REQUEST
    by: other
    at: (T205 + $allowance) * (C205 + 1) * 9/8
  - expect: nothing
    for: 150ms
  - user: ptt_release
  - use: floor-has-no-arbitrator
