format: 1
id: floor/queue
title: The floor goes to the head of the queue
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [$requirement]
peers: [other]
variations:
  - { name: by-arrival, priority: 0, position: 2, withdraws: false, head: $peer, requirement: floor-queue-order }
  - { name: by-priority, priority: 1, position: 1, withdraws: false, head: $other, requirement: floor-queue-order }
  - { name: head-withdraws, priority: 0, position: 1, withdraws: true, head: $other, requirement: floor-queue-left }
preamble:
  - use: floor-needs-queueing
  - use: talk
  - use: floor-priorities
  - when: $priority > 0
    steps:
      - skip: needs `floor_priority` and two `peers` with priorities in the device file
        when: $device_priority == absent or $other_priority == absent
      - skip: needs a device that asks with a priority above 0, and a second peer whose priority is above 0
        when: $own_least == 0 or $other_priority == 0
  - use: floor-two-waiting
    with: { priority: $priority }
steps:
  - send: FLOOR RELEASE
    when: $withdraws
  - send: FLOOR QUEUE POSITION REQUEST
    by: other
  # Positions may count from 0 or from 1, and 255 withholds them.
  - expect: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $other, queue_position: { one_of: [$position - 1, $position, 255] } }
    when: not $withdraws
  - expect: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $other }
    when: $withdraws
  - user: ptt_release
  - expect: FLOOR GRANTED
    ies: { user_id: $head }
  - send: RTP
    by: $head
