format: 1
id: floor/queued-user-asks-again
title: A queued UE asks again when it has heard neither speech nor a grant for T203
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queued-asks-again]
peers: [other]
variations:
  - { name: after-speech, grants: false }
  - { name: after-grant-to-another, grants: true }
preamble:
  - use: floor-short-t203
  - use: be-queued
steps:
  - send: RTP
    at: T203 / 4
    before: T203
    when: not $grants
  - send: FLOOR GRANTED
    ies: { user_id: $other, duration: 30 }
    at: T203 / 4
    before: T203
    when: $grants
  - expect: FLOOR REQUEST
    at: T203
  - repeat: C201 - 1
    steps:
      - expect: FLOOR REQUEST
        at: T201
  # The old talker is no longer the arbitrator.
  - send: FLOOR DENY
    by: other
    ies: { user_id: $device, reject_cause: 1 }
    before: T201
  - expect: nothing
    for: T201 * 1.5
