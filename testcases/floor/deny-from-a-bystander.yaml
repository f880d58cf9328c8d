format: 1
id: floor/deny-from-a-bystander
title: An answer from another user than the talker does not stop the requests
description: >
  The bystander's SSRC differs from the talker's in one bit. Its Floor Release and its RTP change nothing either.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-only-talker-arbitrates, floor-falls-idle]
peers: [other]
variations:
  - { name: after-taken, message: FLOOR TAKEN }
  - { name: after-speech, message: RTP }
preamble:
  - use: floor-join
  - use: floor-long-t203
  - send: $message
    ies: { ssrc: 305419896 }
    label: talking
steps:
  - send: FLOOR RELEASE
    by: other
    at: 20ms + $allowance
  - send: RTP
    by: other
    ies: { ssrc: 305419896 + 1 }
  - use: request-floor
  - send: FLOOR DENY
    by: other
    ies: { user_id: $device, reject_cause: 1, ssrc: 305419896 + 2147483648 }
    adopt: false
  - send: FLOOR DENY
    by: other
    ies: { user_id: $device, reject_cause: 1, ssrc: 305419896 + 1 }
    adopt: false
    before: T203
    from: talking
  - send: FLOOR GRANTED
    by: other
    ies: { user_id: $device, subject_ssrc: $own_ssrc }
    adopt: false
    before: T201 * C201
    from: requested
  - use: floor-taken
