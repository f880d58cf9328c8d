format: 1
id: floor/queue
title: The talker queues requests, tells their positions, and grants the floor to the head of the queue
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queues]
peers: [other]
configure:
  T206: { at_least: 20s }
# 33792 is the indicator of a normal call with queueing.
variations:
  - { name: by-arrival, priority: 0, position: 2, withdraws: false, head: $peer }
  - { name: by-priority, priority: 1, position: 1, withdraws: false, head: $other }
  - { name: head-withdraws, priority: 0, position: 2, withdraws: true, head: $other }
preamble:
  - skip: needs `floor_queueing` in the device file
    when: $floor_queueing == false
  - use: talk
  - skip: the device shows no floor priority above 0, so a higher one would pre-empt it
    when: $priority == 1 and ($own_priority == 0 or $own_priority == absent)
steps:
  - send: FLOOR REQUEST
    ies: { floor_indicator: 33792 }
  - expect: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $peer, queue_position: 1 }
  - send: FLOOR REQUEST
    by: other
    ies: { floor_indicator: 33792, floor_priority: $priority }
  - expect: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $other, queue_position: $position }
  - send: FLOOR QUEUE POSITION REQUEST
    by: other
  - expect: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $other, queue_position: $position }
  - send: FLOOR RELEASE
    when: $withdraws
  - user: ptt_release
  - expect: FLOOR GRANTED
    ies: { user_id: $head }
  - send: RTP
