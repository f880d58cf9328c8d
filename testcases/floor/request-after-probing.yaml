format: 1
id: floor/request-after-probing
title: A prober that joins a running call has to ask for the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-requested, floor-is-taken]
official: { mcptt: 7.1.3/3 }
preamble:
  - use: floor-timers
  - use: start-probing
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
    before: TFG1
  - use: check-call
  - use: quiet-floor
steps:
  - use: take-floor
