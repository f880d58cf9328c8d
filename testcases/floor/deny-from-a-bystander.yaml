format: 1
id: floor/deny-from-a-bystander
title: Floor Deny from another user than the talker does not stop the requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-only-talker-arbitrates]
peers: [other]
configure:
  T203: { at_least: 1s + 8 * ($allowance + $action_time) }
variations:
  - { name: after-taken, message: FLOOR TAKEN }
  - { name: after-speech, message: RTP }
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
  - send: $message
    label: talking
steps:
  - use: request-floor
  - send: FLOOR DENY
    by: other
    ies: { user_id: $device, reject_cause: 1 }
    adopt: false
    before: T203
    from: talking
  - wait: T201 * (C201 - 1)
  - expect: FLOOR TAKEN
    within: T201 + $response
