format: 1
id: call-type/peril-does-not-end-emergency
title: Another user's imminent peril does not replace an emergency
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [other-user-lower-ignored]
peers: [other]
preamble:
  - use: join-call
    with: { call_type: emergency }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril, last_change_time: $start + 2s, last_change_user: $other }
    adopt: false
  - use: check-call
