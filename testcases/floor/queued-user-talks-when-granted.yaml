format: 1
id: floor/queued-user-talks-when-granted
title: A queued UE talks once the arbitrator grants it the floor, and not before
description: A device may take up the grant by itself while the button is held, or wait for another press.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queued-waits]
peers: [other]
preamble:
  - use: floor-short-t233
    with: { also: $action_time }
  - use: be-queued
steps:
  - send: FLOOR GRANTED
    by: other
    ies: { user_id: $device, subject_ssrc: $own_ssrc, duration: 30 }
    at: 20ms + $allowance
  - send: FLOOR DENY
    ies: { user_id: $other, reject_cause: 1 }
  - use: floor-await-user
  - use: floor-take-up-grant
  # T233 must not end the talk burst.
  - skip: needs T206 to be longer than T233
    when: T206 < T233 * 5/4 + 2 * $allowance
  - wait: T233 * 9/8 + $allowance
    from: granted
  - send: FLOOR REQUEST
  - expect: FLOOR DENY
    ies: { user_id: $peer, reject_cause: 1 }
