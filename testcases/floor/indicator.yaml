format: 1
id: floor/indicator
title: Floor Request shows the call's type in its Floor Indicator
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-indicator]
variations:
  - { name: emergency, type: emergency, bit: 4096 }
  - { name: imminent-peril, type: imminent peril, bit: 2048 }
preamble:
  - use: floor-join
    with: { call_type: $type }
steps:
  - use: floor-shows
    with: { bit: $bit }
  - use: floor-taken
