format: 1
id: call-type/lower-answer-is-joined
title: A device that chose emergency joins a basic call that answers, with whatever call type
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [probe-answer-joined]
preamble:
  - use: start-probing
    with: { call_type: emergency }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present, call_start_time: $now - 10s }
    before: TFG1
  - use: waive-call-type
  - use: check-call
