format: 1
id: call-type/wrong-end-is-discarded
title: An END for a type that the call does not have changes nothing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [unexpected-end-discarded]
peers: [other]
variations:
  - { name: emergency-end-in-basic, type: basic, end: GROUP CALL EMERGENCY END }
  - { name: peril-end-in-basic, type: basic, end: GROUP CALL IMMINENT PERIL END }
  - { name: emergency-end-in-peril, type: imminent peril, end: GROUP CALL EMERGENCY END }
  - { name: peril-end-in-emergency, type: emergency, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - send: $end
    ies: { last_change_time: $start + 2s, last_change_user: $other }
    adopt: false
  - use: check-call
