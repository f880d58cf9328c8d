format: 1
id: floor/full-queue
title: A request for which the queue has no room is denied with cause 7
description: No capacity is laid down, so ten users ask, and each must be queued or be denied so.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queue-full]
peers: [other, third, fourth, fifth, sixth, seventh, eighth, ninth, tenth]
preamble:
  - use: floor-needs-queueing
  - use: talk
  - use: floor-ask-to-queue
steps:
  - { use: floor-ask-to-queue, with: { who: $other } }
  - { use: floor-ask-to-queue, with: { who: $third }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $fourth }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $fifth }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $sixth }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $seventh }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $eighth }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $ninth }, when: not $is_full }
  - { use: floor-ask-to-queue, with: { who: $tenth }, when: not $is_full }
  - skip: the device's queue has room for all ten peers
    when: not $is_full
