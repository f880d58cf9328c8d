format: 1
fragment: floor-needs-higher-peer
description: >
  After floor-priorities, skips the case unless a request of the peer with `$asked + 1` outranks the device's.
steps:
  - skip: needs the first of `peers` in the device file, and `priority_levels`, to be above its `floor_priority`
    when: $peer_least <= $own_most
  - skip: the device asks with the highest floor priority there is
    when: $asked == 255
