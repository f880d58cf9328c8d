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
  - use: floor-long-burst
    with: { timer: T233 }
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
  - wait: T233 * 9/8 + $allowance
    from: granted
  - use: floor-is-held
