format: 1
fragment: floor-priorities
description: >
  After request-floor, works out what the priorities can be (TS 24.380 7.2.1.2). A request counts for the least of its
  field, its user's configured priority and the number of levels, and the device file may not give the last two. The
  device's request has the field `asked`, and counts for `own_least` to `own_most`. The peer's can count for
  `peer_least`.
steps:
  - let: { asked: 0, levels: 4, own_least: 0, peer_least: 0 }
  - let: { asked: $own_priority }
    when: $own_priority != absent
  - let: { own_most: $asked }
  - let: { levels: $priority_levels, own_most: "min($own_most, $priority_levels)" }
    when: $priority_levels != absent
  - let: { own_most: "min($own_most, $device_priority)", own_least: "min($asked, min($device_priority, $levels))" }
    when: $device_priority != absent
  - let: { peer_least: "min($peer_priority, $levels)" }
    when: $peer_priority != absent
