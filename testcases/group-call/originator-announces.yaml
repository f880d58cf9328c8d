format: 1
id: group-call/originator-announces
title: The originator announces its call again after 2/3 to 4/3 of ten seconds
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call, slow]
requirements: [periodic-announcement, tfg2-range]
preamble:
  - use: originate-call
steps:
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: absent }
    between: [20/3 s, 40/3 s]
    timer: TFG2
    timed_by: tfg2-range
