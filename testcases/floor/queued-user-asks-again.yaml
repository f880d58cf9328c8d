format: 1
id: floor/queued-user-asks-again
title: A queued UE asks again when it has heard neither speech nor a grant for T203
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queued-waits]
peers: [other]
configure:
  T203: { to: 1s + 8 * ($allowance + $action_time), at_most: 10s }
variations:
  - { name: after-speech, grants: false }
  - { name: after-grant-to-another, grants: true }
preamble:
  - use: be-queued
steps:
  - send: RTP
    at: T203 / 2
    before: T203
    when: not $grants
  - send: FLOOR GRANTED
    ies: { user_id: $other, subject_ssrc: 7, duration: 30 }
    at: T203 / 2
    before: T203
    when: $grants
  - expect: FLOOR REQUEST
    at: T203
