format: 1
id: group-call/originator-is-suppressed
title: While a peer announces the call, its originator does not
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call, slow]
requirements: [announcement-suppressed]
preamble:
  - use: originate-call
  - wait: 0s
    label: heard
steps:
  # The originator's refresh interval is ten seconds, so its own announcement is due within 40/3 s.
  - repeat: 3
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        at: $announced + ($round - 1) * 4500ms
        before: $heard + 6s
        label: heard
      - expect_no: GROUP CALL ANNOUNCEMENT
        for: 4500ms
  - use: check-call
