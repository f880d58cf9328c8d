format: 1
id: group-call/peer-announcement-suppresses
title: While a peer announces the call, the device does not
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [announcement-suppressed]
preamble:
  - let: { refresh: 600ms + 12 * $allowance }
  - use: join-call
    with: { refresh_interval: $refresh }
  # In the draft a periodic announcement that crosses the probe looks like its answer.
  - expect: GROUP CALL ANNOUNCEMENT
    within: $refresh * 4/3 + $response
    only: [mcptt-draft]
  - send: GROUP CALL ANNOUNCEMENT
    before: $refresh * 2/3
    label: heard
steps:
  - repeat: 4
    steps:
      - expect_no: GROUP CALL ANNOUNCEMENT
        for: $refresh * 0.4
      - send: GROUP CALL ANNOUNCEMENT
        before: $refresh * 2/3
        from: heard
        label: heard
  - expect: GROUP CALL ANNOUNCEMENT
    between: [$refresh * 2/3, $refresh * 4/3]
    timer: TFG2
