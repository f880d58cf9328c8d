format: 1
id: call-type/merge-lost
title: A call of a lower type loses the merge, though it is older and has a lower identifier
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [merge-by-call-type]
peers: [other]
variations:
  - { name: basic-against-peril, own: imminent peril, heard: basic }
  - { name: basic-against-emergency, own: emergency, heard: basic }
  - { name: peril-against-emergency, own: emergency, heard: imminent peril }
preamble:
  - use: join-call
    with: { call_type: $own }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    adopt: false
    ies: { call_type: $heard, call_id: $call.call_id - 1, call_start_time: $start - 1s }
  - use: check-call
