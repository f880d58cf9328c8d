format: 1
id: group-call/announcements-are-random
title: Announcements come at random gaps of 2/3 to 4/3 of the stored refresh interval
description: A short refresh interval gives sixty samples in the time that two would take.
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call, slow]
requirements: [tfg2-range, tfg2-uniform, periodic-announcement]
preamble:
  - use: join-call
    with: { refresh_interval: 300 }
steps:
  # In the draft a periodic announcement that crosses the probe looks like its answer.
  - expect: GROUP CALL ANNOUNCEMENT
    within: 400ms + $response
    only: [mcptt-draft]
  - repeat: 60
    steps:
      - expect: GROUP CALL ANNOUNCEMENT
        between: [200ms, 400ms]
        timer: TFG2
        requirement: periodic-announcement
        timed_by: tfg2-range
  - expect_uniform: TFG2
    requirement: tfg2-uniform
