format: 1
id: floor/queued-user-leaves
title: A UE leaves the queue when its user withdraws, or the arbitrator denies it
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queued-leaves]
variations:
  - { name: withdraws, withdraws: true }
  - { name: is-denied, withdraws: false }
preamble:
  - use: be-queued
steps:
  - when: $withdraws
    steps:
      - user: withdraw_request
        before: T203
      - expect: FLOOR RELEASE
        ies: { user_id: $device, ssrc: $own_ssrc }
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
    when: not $withdraws
  # A UE that still waited would ask when T203 ran out.
  - send: RTP
    label: speech
  - user: ptt_release
  - expect: nothing
    for: 100ms
  - use: request-floor
