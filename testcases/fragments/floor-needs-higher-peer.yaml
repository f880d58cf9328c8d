format: 1
fragment: floor-needs-higher-peer
description: After floor-priorities, skips the case unless a request of the peer with `$asked + 1` outranks the device's.
steps:
  - skip: needs `peers` in the device file, the first with a priority above `floor_priority`, and more `priority_levels` than that
    when: $peer_least <= $own_most
  - skip: the device asks with the highest floor priority there is
    when: $asked == 255
