format: 1
id: floor/prober-does-not-take-floor
title: A prober whose probe is answered does not start with the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-granted-at-start, floor-requested]
preamble:
  - use: floor-timers
  - use: start-probing
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
    before: TFG1
  - use: floor-is-idle
