format: 1
id: floor/less-urgent-call-type-is-denied
title: A request of a lower call type does not pre-empt, whatever its priority
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-denies]
variations:
  - { name: normal-in-imminent-peril, type: imminent peril, indicator: 32768 }
  - { name: imminent-peril-in-emergency, type: emergency, indicator: 2048 }
  - { name: normal-in-emergency, type: emergency, indicator: 32768 }
preamble:
  - use: talk
    with: { call_type: $type }
steps:
  - send: FLOOR REQUEST
    ies: { floor_priority: 255, floor_indicator: $indicator }
  - expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
