format: 1
fragment: floor-needs-queueing
description: Skips the case unless the device queues requests.
steps:
  - skip: needs `floor_queueing` in the device file
    when: $floor_queueing == false
  - let: { waiting: 0, is_full: false }
