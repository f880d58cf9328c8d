format: 1
id: floor/request-and-take
title: The talk button sends Floor Request, and with no answer the device takes the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-requested, floor-is-taken, floor-well-formed]
official: { mcptt: $purpose }
variations:
  - { name: own-call, setup: originate-call, lets_go: floor-give-up, type: basic, purpose: 7.1.1/2 }
  - { name: own-emergency, setup: originate-call, lets_go: floor-give-up, type: emergency, purpose: 7.1.1/4 }
  - { name: joined-call, setup: join-call, lets_go: quiet-floor, type: basic, purpose: 7.1.2/2 }
  - { name: joined-emergency, setup: join-call, lets_go: quiet-floor, type: emergency, purpose: 7.1.2/3 }
  - { name: joined-imminent-peril, setup: join-call, lets_go: quiet-floor, type: imminent peril, purpose: 7.1.2/4 }
preamble:
  - use: floor-timers
  - use: $setup
    with: { call_type: $type }
  - use: $lets_go
steps:
  - use: take-floor
