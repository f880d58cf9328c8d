format: 1
id: call-type/older-change-by-same-user
title: A change by the stored user that is not later is ignored
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [older-change-ignored]
variations:
  - { name: older-emergency, old: basic, new: emergency, age: 1s }
  - { name: older-peril, old: basic, new: imminent peril, age: 1s }
  - { name: older-basic, old: emergency, new: basic, age: 1s }
  - { name: older-same-type, old: basic, new: basic, age: 1s }
  - { name: same-second, old: basic, new: emergency, age: 0s }
preamble:
  - use: join-call
    with: { call_type: $old, changed_at: $now - 5s }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $new, last_change_time: $call.last_change_time - $age, last_change_user: $peer }
    adopt: false
  - use: check-call
