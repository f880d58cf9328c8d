format: 1
id: floor/indicator
title: Floor Request shows the call's type in its Floor Indicator
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-indicator]
# The bit of the call type, with or without the bit for queueing.
variations:
  - { name: emergency, type: emergency, bit: 4096 }
  - { name: imminent-peril, type: imminent peril, bit: 2048 }
preamble:
  - use: floor-timers
  - use: join-call
    with: { call_type: $type }
  - use: quiet-floor
steps:
  - user: ptt_press
  - expect: FLOOR REQUEST
    ies: { floor_indicator: { one_of: [$bit, $bit + 1024] } }
  - wait: T201 * (C201 - 1)
  - expect: FLOOR TAKEN
    within: T201 + $response
