format: 1
id: floor/same-call-type-is-denied
title: In a raised call, a request of the same type and no higher priority does not pre-empt
description: In an emergency call the sources differ on a request of a higher priority, so none is sent.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-denies]
variations:
  - { name: emergency, type: emergency, indicator: 4096 }
  - { name: imminent-peril, type: imminent peril, indicator: 2048 }
preamble:
  - use: talk
    with: { call_type: $type }
  - use: floor-priorities
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: $own_least, floor_indicator: $indicator }
  - expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
