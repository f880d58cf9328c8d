format: 1
id: group-call/peer-answers-first
title: The device drops its answer to a probe when a peer answers first
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [probe-answer-suppressed]
preamble:
  - use: join-call
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL PROBE
      - send: GROUP CALL ANNOUNCEMENT
        ies: { probe_response: present }
      - expect_no: GROUP CALL ANNOUNCEMENT
        for: 150ms
        race: true
  - use: check-call
