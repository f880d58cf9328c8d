format: 1
id: group-call/suppressed-after-changes
title: After a merge and a change of type, a peer's announcement of the new values keeps the device from announcing
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call, call-type]
requirements: [announcement-suppressed]
peers: [other]
preamble:
  - let: { refresh: 450ms + 12 * $allowance }
  - use: join-call
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_start_time: $start - 2s, refresh_interval: $refresh }
    label: heard
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - send: GROUP CALL EMERGENCY END
steps:
  - repeat: 4
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        before: $refresh * 2/3
        from: heard
        label: heard
      - expect_no: GROUP CALL ANNOUNCEMENT
        for: $refresh * 0.4
