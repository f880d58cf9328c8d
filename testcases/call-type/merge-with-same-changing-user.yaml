format: 1
id: call-type/merge-with-same-changing-user
title: A merge takes the winner's last change, also if that is older and by the stored user
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [merge-adopts-type]
peers: [other]
variations:
  - { name: basic, own: basic, heard: basic }
  - { name: emergency, own: emergency, heard: emergency }
  - { name: higher-type, own: basic, heard: emergency }
preamble:
  - use: join-call
    with: { call_type: $own, changed_at: $now - 5s }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_type: $heard, call_start_time: $start - 2s, last_change_time: $start - 1s, last_change_user: $peer }
  - call: { priority_id: any }
  - use: check-call
