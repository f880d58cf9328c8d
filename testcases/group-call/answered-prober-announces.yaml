format: 1
id: group-call/answered-prober-announces
title: A device that joined on an answer announces the call by the stored refresh interval
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probe-answer-joined]
preamble:
  - use: start-probing
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present, refresh_interval: 600 }
    before: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: absent }
    between: [400ms, 800ms]
    timer: TFG2
