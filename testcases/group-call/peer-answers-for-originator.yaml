format: 1
id: group-call/peer-answers-for-originator
title: The originator too drops its answer to a probe when a peer answers first
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [probe-answer-suppressed]
preamble:
  - use: originate-call
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL PROBE
      - send: GROUP CALL ANNOUNCEMENT
        ies: { probe_response: present }
      - expect_no: GROUP CALL ANNOUNCEMENT
        for: 100ms
        race: true
  - use: check-call
