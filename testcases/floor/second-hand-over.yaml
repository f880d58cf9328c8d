format: 1
id: floor/second-hand-over
title: A second hand-over in a call has its own grantee, and all its copies
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grant-repeated]
peers: [other]
preamble:
  - use: pre-empt
  - expect: FLOOR GRANTED
    within: T205 + $response
  - send: RTP
    before: T205 * (C205 - 1)
  - send: FLOOR RELEASE
    at: 20ms + $allowance
  - use: quiet-floor
  - use: take-floor
steps:
  - use: floor-pre-empt
    with: { who: $other }
  # Neither of these restarts T205.
  - send: FLOOR RELEASE
    at: T205 / 2
  - send: FLOOR REQUEST
    before: T205
    from: granted
  - any_order:
      - expect: FLOOR DENY
      - expect: FLOOR GRANTED
        ies: { user_id: $other }
        at: T205
        from: granted
        label: granted
  - use: floor-grant-repeats
    with: { copies: C205 - 2 }
  - expect_no: FLOOR GRANTED
    for: T205 * 1.3 + 2 * $allowance
