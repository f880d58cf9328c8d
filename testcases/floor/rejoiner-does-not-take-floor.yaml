format: 1
id: floor/rejoiner-does-not-take-floor
title: An originator who leaves and rejoins does not start with the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-granted-at-start, floor-requested]
preamble:
  - use: floor-timers
  - use: originate-call
  - use: floor-give-up
  - use: leave-call
  - wait: 50ms + $allowance
steps:
  - user: start_group_call
    before: TFG5
    from: left
  - call: { call_type: any, last_change_time: any, last_change_user: any, priority_id: any }
  - use: floor-is-idle
