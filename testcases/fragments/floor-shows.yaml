format: 1
fragment: floor-shows
description: >
  As request-floor, and the Floor Indicator must have this `bit` of a call type, or with 0 none. It must have 1024 if
  the device queues, and may otherwise. 32768, for a normal call, is never demanded.
parameters:
  bit: 0
steps:
  - let: { least: $bit }
  - let: { least: $bit + 1024 }
    when: $floor_queueing
  - user: ptt_press
  - expect: FLOOR REQUEST
    ies: { floor_indicator: { one_of: [$least, $bit + 1024, $least + 32768, $bit + 33792] } }
    save: &own { own_ssrc: ssrc }
    label: requested
    when: $least > 0
  - expect: FLOOR REQUEST
    ies: { floor_indicator: { one_of: [absent, 0, 1024, 32768, 33792] } }
    save: *own
    label: requested
    when: $least == 0
