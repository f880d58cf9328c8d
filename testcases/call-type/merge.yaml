format: 1
id: call-type/merge
title: A call of a higher type wins the merge, though it is newer and has a higher identifier
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [merge-by-call-type, merge-adopts-type]
peers: [other, third]
variations:
  - { name: peril-beats-basic, own: basic, heard: imminent peril }
  - { name: emergency-beats-basic, own: basic, heard: emergency }
  - { name: emergency-beats-peril, own: imminent peril, heard: emergency }
preamble:
  - use: join-call
    with: { call_type: $own }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies:
      call_type: $heard
      call_id: $call.call_id + 1
      call_start_time: $start + 1s
      last_change_time: $start + 3s
      last_change_user: $third
  - call: { priority_id: any }
  - use: check-call
