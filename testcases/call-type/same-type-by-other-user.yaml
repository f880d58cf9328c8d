format: 1
id: call-type/same-type-by-other-user
title: Another user's change to the same type is adopted only if it is later
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [other-user-same-type, priority-id-stored]
peers: [other]
variations:
  - { name: later-basic, type: basic, by: 1s, wins: true, id: absent }
  - { name: later-emergency, type: emergency, by: 1s, wins: true, id: $call.priority_id + 1 }
  - { name: later-peril, type: imminent peril, by: 1s, wins: true, id: $call.priority_id + 1 }
  - { name: older-emergency, type: emergency, by: -1s, wins: false, id: $call.priority_id + 1 }
  - { name: same-second, type: basic, by: 0s, wins: false, id: absent }
preamble:
  - use: join-call
    with: { call_type: $type, changed_at: $now - 5s }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { last_change_time: $call.last_change_time + $by, last_change_user: $other, priority_id: $id }
    adopt: $wins
  # The draft takes over the time, and not the user.
  - call: { last_change_user: $peer }
    only: [mcptt-draft]
  - use: check-call
