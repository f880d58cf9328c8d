format: 1
id: floor/talk-and-release
title: A UE with the floor sends RTP, and stops with Floor Release when the button is let go
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talks]
preamble:
  - use: talk
steps:
  - expect: RTP
    ies: { ssrc: $own_ssrc }
  - use: floor-let-go
  - use: floor-has-no-arbitrator
