format: 1
id: floor/answer-stops-requests
title: An answer for this user stops its requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-answer-obeyed]
configure:
  T206: { at_least: 20s }
variations:
  - { name: deny, answer: 1 }
  - { name: granted, answer: 2 }
  - { name: queued, answer: 3 }
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
steps:
  - use: request-floor
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
    before: T201 * C201
    when: $answer == 1
  - send: FLOOR GRANTED
    ies: { user_id: $device, subject_ssrc: $own_ssrc, duration: 30 }
    before: T201 * C201
    when: $answer == 2
  - when: $answer == 3
    steps:
      - skip: needs `floor_queueing` in the device file
        when: $floor_queueing == false
      - send: FLOOR QUEUE POSITION INFO
        ies: { queued_user: $device, subject_ssrc: $own_ssrc, queue_position: 1, queue_priority: 0 }
        before: T201 * C201
  # A queued user asks again when it has heard no speech for T203.
  - expect: nothing
    for: min(T201 * (C201 + 1), T203 * 3/4 - 2 * $allowance)
