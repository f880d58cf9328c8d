format: 1
id: call-type/basic-by-other-user-is-adopted
title: From Release 16, another user's announcement of a basic call ends a raised type
profiles: [mcptt]
min_release: 16
tags: [call-type]
requirements: [other-user-basic-adopted]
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
  # The received change time and user are not stored.
  - call: { call_type: basic }
  - use: check-call
