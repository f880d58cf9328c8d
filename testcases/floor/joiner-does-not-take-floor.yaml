format: 1
id: floor/joiner-does-not-take-floor
title: A UE that joins a call sends no floor control message
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-granted-at-start]
steps:
  - use: announce-call
  - expect_no: FLOOR GRANTED
    for: 300ms
