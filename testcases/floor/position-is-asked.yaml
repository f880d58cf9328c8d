format: 1
id: floor/position-is-asked
title: Queue Position Request is repeated until it is answered, or else C204 times, T204 apart
description: The second time nobody answers, and the UE then leaves the queue.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-position-asked]
configure:
  C204: { at_least: 2 }
  T204: { to: 100ms + 4 * $allowance, at_least: 20ms + 2 * $allowance }
preamble:
  - use: floor-timers
  - use: floor-long-t203
    with: { also: 1.25 * T204 * C204 }
  - use: be-queued
steps:
  - user: ask_queue_position
  - one_of:
      - &asked
        expect: FLOOR QUEUE POSITION REQUEST
        ies: { user_id: $device, ssrc: $own_ssrc }
        label: asked
      - steps:
          - expect: FLOOR REQUEST
            at: T203
            from: speech
          - skip: needs T203 to be longer than the user takes to act
  - send: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $device, subject_ssrc: $own_ssrc, queue_position: 1, queue_priority: 0 }
    before: T204
  - send: RTP
  - expect: nothing
    for: T204 * 1.5
  - send: RTP
  - user: ask_queue_position
    before: T203 - 1.25 * T204 * C204
  - *asked
  - repeat: C204 - 1
    steps:
      - <<: *asked
        at: T204
  - expect_no: FLOOR QUEUE POSITION REQUEST
    for: T204 * 1.3 + 2 * $allowance
  - user: ptt_release
  - use: request-floor
