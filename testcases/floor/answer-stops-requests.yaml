format: 1
id: floor/answer-stops-requests
title: An answer for this user stops its requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [$requirement]
variations:
  - { name: deny, answer: 1, requirement: floor-answer-obeyed }
  - { name: granted, answer: 2, requirement: floor-grant-obeyed }
  - { name: queued, answer: 3, requirement: floor-queueing-obeyed }
preamble:
  - use: floor-needs-queueing
    when: $answer == 3
  - use: floor-join
  # A queued user asks again when it has heard no speech for T203.
  - use: floor-long-t203
    with: { also: T201 * (C201 + 2) }
steps:
  - use: request-floor
  - send: FLOOR DENY
    ies: { user_id: $device, reject_cause: 1 }
    before: T201 * C201
    label: answered
    when: $answer == 1
  - when: $answer == 2
    steps:
      - send: FLOOR GRANTED
        ies: { user_id: $device, subject_ssrc: $own_ssrc, duration: 30 }
        before: T201 * C201
        label: answered
  - send: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $device, subject_ssrc: $own_ssrc, queue_position: 1, queue_priority: 0 }
    before: T201 * C201
    label: answered
    when: $answer == 3
  - expect: nothing
    for: T201 * (C201 + 1)
    from: answered
  - expect_no: RTP
    for: T201 * (C201 + 1)
    from: answered
    when: $answer != 2
  - use: floor-is-held
    when: $answer == 2
  # Whoever denied the request is the arbitrator now.
  - when: $answer == 1
    steps:
      - user: ptt_release
      - use: floor-deny-is-ignored
        with: { heard: answered, ssrc: 77 }
