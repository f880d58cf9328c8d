format: 1
id: floor/priority-is-capped
title: A request with Floor Priority 255 counts for no more than the configuration allows
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-priority-capped]
peers: [other, third]
variations:
  - { name: by-user, who: $third, by_levels: false }
  - { name: by-levels, who: $peer, by_levels: true }
preamble:
  - skip: needs `floor_priority` and three `peers` with priorities in the device file
    when: $device_priority == absent or $peer_priority == absent or $third_priority == absent
  - skip: needs `priority_levels` in the device file
    when: $by_levels and $priority_levels == absent
  - use: talk
  - use: floor-priorities
  - skip: needs a third peer whose priority is no higher than the one that the device asks with
    when: not $by_levels and $third_priority > $own_least
  - skip: needs a device that asks with the highest of the `priority_levels`, and a first peer above that
    when: $by_levels and ($own_least < $levels or $peer_priority <= $levels)
steps:
  - send: FLOOR REQUEST
    by: $who
    ies: { floor_priority: 255 }
  - expect: FLOOR DENY
    ies: { user_id: $who, reject_cause: 1 }
