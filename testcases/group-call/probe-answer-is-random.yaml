format: 1
id: group-call/probe-answer-is-random
title: The answer to a probe comes after a random delay of up to 1/12 s
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probe-answer-delay, probe-answer-uniform]
preamble:
  - use: join-call
steps:
  - repeat: 60
    steps:
      - send: GROUP CALL PROBE
      - expect: GROUP CALL ANNOUNCEMENT
        ies: { probe_response: present }
        within: 1/12 s
        timer: TFG2 after a probe
  - expect_uniform: TFG2 after a probe
    requirement: probe-answer-uniform
