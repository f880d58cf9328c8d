format: 1
id: floor/unused-grant-passes-on
title: A grant carries the rest of the queue, and passes to the next in it after T233
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-hands-over, floor-queues]
peers: [other]
configure:
  T206: { at_least: 20s }
  T233: { to: 500ms + 8 * $allowance, at_most: 10s }
preamble:
  - skip: needs `floor_queueing` in the device file
    when: $floor_queueing == false
  - use: talk
  # 33792 is the indicator of a normal call with queueing.
  - send: FLOOR REQUEST
    ies: { floor_indicator: 33792 }
  - expect: FLOOR QUEUE POSITION INFO
  - send: FLOOR REQUEST
    by: other
    ies: { floor_indicator: 33792 }
  - expect: FLOOR QUEUE POSITION INFO
steps:
  - user: ptt_release
  - expect: FLOOR GRANTED
    ies: { user_id: $peer, queue_size: 1 }
    requirement: floor-queues
  - repeat: C205 - 1
    steps:
      - expect: FLOOR GRANTED
        within: T205 + $response
        ies: { user_id: $peer }
  # Two timers run one after the other, and each has the allowance.
  - expect: FLOOR GRANTED
    ies: { user_id: $other }
    between: [T205 + T233 - $allowance, T205 + T233 + $allowance]
    timer: T205 and T233
