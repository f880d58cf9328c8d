format: 1
id: floor/joiner-does-not-take-floor
title: A UE that joins a call does not start with the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-granted-at-start, floor-requested]
steps:
  - use: floor-timers
  - use: announce-call
  - use: floor-is-idle
