format: 1
id: private-call/peer-rejects
title: REJECT ends the attempt, whatever its reason
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-reject-obeyed]
variations:
  - { name: reject, reason: REJECT }
  - { name: busy, reason: BUSY }
  - { name: failed, reason: FAILED }
preamble:
  - use: dial
steps:
  - send: PRIVATE CALL REJECT
    ies: { reason: $reason }
    before: TFP1 * (CFP1 - 1)
  - expect_no: PRIVATE CALL SETUP REQUEST
    for: TFP1 * 1.3 + 2 * $allowance
  - use: check-private-call-over
