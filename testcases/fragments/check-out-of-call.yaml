format: 1
fragment: check-out-of-call
description: Probes the device, which must not answer because it takes no part in a call.
steps:
  - send: GROUP CALL PROBE
    label: probed
  # In the draft an answer looks like a periodic announcement, which `nothing` lets pass.
  - expect_no: GROUP CALL ANNOUNCEMENT
    ies: { group_id: $group }
    for: 150ms
    only: [mcptt-draft]
  - expect: nothing
    for: 150ms
    from: probed
