format: 1
id: group-call/probe-is-answered
title: The originator of a call answers each probe with the call's values
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probe-answered, probe-answer-delay]
preamble:
  - use: originate-call
steps:
  - repeat: 3
    steps:
      - send: GROUP CALL PROBE
      - expect: GROUP CALL ANNOUNCEMENT
        ies: { probe_response: present }
        within: 1/12 s
        timer: TFG2 after a probe
        timed_by: probe-answer-delay
  - expect: nothing
    for: 150ms
