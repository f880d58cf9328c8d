format: 1
id: call-type/basic-by-other-user-is-ignored
title: Another user's announcement of a basic call does not end a raised type
profiles: [mcptt-priority-id, mcptt-draft]
tags: [call-type]
requirements: [other-user-basic-ignored]
peers: [other]
variations:
  - { name: emergency, type: emergency }
  - { name: imminent-peril, type: imminent peril }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: basic, last_change_time: $start + 2s, last_change_user: $other }
    adopt: false
  - use: check-call
