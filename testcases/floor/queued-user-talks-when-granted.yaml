format: 1
id: floor/queued-user-talks-when-granted
title: A queued UE talks once it is granted the floor, and not before
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queued-waits]
description: A device may take up the grant by itself while the button is held, or wait for another press.
configure:
  T233: { at_least: 500ms + 4 * ($allowance + $action_time) }
preamble:
  - use: be-queued
steps:
  - user: ptt_press
  - expect_no: RTP
    for: 200ms + $allowance
  - send: FLOOR GRANTED
    ies: { user_id: $device, subject_ssrc: $own_ssrc, duration: 30 }
    before: T203
    from: speech
    label: granted
  - user: ptt_press
    before: T203
    from: speech
  - expect: RTP
    within: $now - $granted + $response
    from: granted
