format: 1
id: group-call/periodic-announcement-is-no-answer
title: A peer's announcement without Probe response does not stand in for the device's answer
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [probe-answer-suppressed]
preamble:
  - use: join-call
steps:
  - repeat: 5
    steps:
      - send: GROUP CALL PROBE
        label: probe
      - send: GROUP CALL ANNOUNCEMENT
      - expect: GROUP CALL ANNOUNCEMENT
        ies: { probe_response: present }
        from: probe
