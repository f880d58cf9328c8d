format: 1
id: floor/request-is-repeated
title: Floor Request is sent C201 times, T201 apart, before Floor Taken
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-request-repeated]
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
steps:
  - use: request-floor
  - repeat: C201 - 1
    steps:
      - expect: FLOOR REQUEST
        at: T201
  - expect: FLOOR TAKEN
    at: T201
