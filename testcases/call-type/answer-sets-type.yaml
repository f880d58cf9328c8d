format: 1
id: call-type/answer-sets-type
title: A probing device takes the call type of an answer that is no lower than it chose
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [probe-answer-type-adopted, priority-id-stored]
peers: [other]
variations:
  - { name: basic-hears-basic, chosen: basic, heard: basic }
  - { name: basic-hears-peril, chosen: basic, heard: imminent peril }
  - { name: basic-hears-emergency, chosen: basic, heard: emergency }
  - { name: peril-hears-peril, chosen: imminent peril, heard: imminent peril }
  - { name: peril-hears-emergency, chosen: imminent peril, heard: emergency }
  - { name: emergency-hears-emergency, chosen: emergency, heard: emergency }
preamble:
  - use: start-probing
    with: { call_type: $chosen }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies:
      call_type: $heard
      call_start_time: $now - 10s
      last_change_time: $now - 5s
      last_change_user: $other
      probe_response: present
    before: TFG1
  - use: check-call
