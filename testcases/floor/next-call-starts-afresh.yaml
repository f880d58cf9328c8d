format: 1
id: floor/next-call-starts-afresh
title: Nothing of a call's floor control is left in the next call
description: The first call is an emergency call, and ends with the peer as arbitrator and a request counted twice.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-ends-with-call, floor-indicator, floor-request-repeated]
peers: [other]
configure:
  TFG5: { to: 1s, at_most: 1min }
preamble:
  - use: floor-join
    with: { call_type: emergency }
  - use: request-floor
  - expect: FLOOR REQUEST
    within: T201 + $response
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
    before: T201 * (C201 - 1)
  - user: ptt_release
  - send: RTP
  - user: release
  - wait: TFG5 * 9/8 + 2 * $allowance
  - use: floor-join
steps:
  - use: floor-shows
    requirement: floor-indicator
  - repeat: C201 - 1
    requirement: floor-request-repeated
    steps:
      - expect: FLOOR REQUEST
        at: T201
  - send: FLOOR DENY
    by: other
    ies: { user_id: $device, reject_cause: 1 }
    before: T201
  - expect: nothing
    for: T201 * 1.5
