format: 1
id: call-type/upgrade-by-other-user
title: Another user's upgrade is adopted, even if its change time is older
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [other-user-upgrade-adopted, priority-id-stored]
peers: [other]
variations:
  - { name: to-emergency, old: basic, new: emergency, by: 1s }
  - { name: to-peril, old: basic, new: imminent peril, by: 1s }
  - { name: peril-to-emergency, old: imminent peril, new: emergency, by: 1s }
  - { name: older-emergency, old: basic, new: emergency, by: -1s }
  - { name: older-peril, old: basic, new: imminent peril, by: -1s }
preamble:
  - use: join-call
    with: { call_type: $old, changed_at: $now - 5s }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $new, last_change_time: $call.last_change_time + $by, last_change_user: $other }
  - use: check-call
