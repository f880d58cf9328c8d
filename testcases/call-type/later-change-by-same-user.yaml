format: 1
id: call-type/later-change-by-same-user
title: A later change by the stored user is adopted, whatever its call type
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [same-user-change-adopted, priority-id-stored]
variations:
  - { name: basic-to-basic, old: basic, new: basic }
  - { name: basic-to-peril, old: basic, new: imminent peril }
  - { name: basic-to-emergency, old: basic, new: emergency }
  - { name: peril-to-basic, old: imminent peril, new: basic }
  - { name: peril-to-emergency, old: imminent peril, new: emergency }
  - { name: emergency-to-basic, old: emergency, new: basic }
  - { name: emergency-to-peril, old: emergency, new: imminent peril }
  - { name: emergency-to-emergency, old: emergency, new: emergency }
preamble:
  - use: join-call
    with: { call_type: $old }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $new, last_change_time: $start + 1s, last_change_user: $peer }
  - use: check-call
