format: 1
id: priority-id/replaced-priority-is-listed
title: A priority that another one replaced has ended, and PRIORITY ENDED then names the current one
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [ended-priority-listed, ended-priority-reported]
peers: [other]
variations:
  - { name: peril-by-same-user, old: imminent peril, new: emergency, user: $peer }
  - { name: emergency-by-same-user, old: emergency, new: imminent peril, user: $peer }
  - { name: peril-by-other-user, old: imminent peril, new: emergency, user: $other }
  - { name: same-type-by-other-user, old: emergency, new: emergency, user: $other }
  - { name: peril-by-other-peril, old: imminent peril, new: imminent peril, user: $other }
preamble:
  - use: join-call
    with: { call_type: $old, priority_id: 4711 }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $new, priority_id: 815, last_change_time: $start + 2s, last_change_user: $user }
  - use: check-call
steps:
  - use: check-ended
    with: { call_type: $old, priority_id: 4711 }
