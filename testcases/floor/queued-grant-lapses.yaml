format: 1
id: floor/queued-grant-lapses
title: A grant that the queued user does not take up lapses T233 after its first copy
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queued-grant-lapses]
preamble:
  - use: floor-short-t233
  - use: floor-timers
  - use: floor-long-t203
    with: { also: T233 * 1.5 }
  - use: be-queued
steps:
  - &grant
    send: FLOOR GRANTED
    ies: { user_id: $device, subject_ssrc: $own_ssrc, duration: 30 }
    label: granted
  - let: { first: $granted }
  - &unused
    one_of:
      - steps:
          - expect: RTP
            within: T233 / 2
          - skip: the device takes up a grant by itself while the button is held, as it may
      - expect: nothing
        for: T233 / 2
  - <<: *grant
    before: $first + T233
  - *unused
  - expect: nothing
    for: T233 / 8
  # Out of the queue, the device has to ask.
  - user: ptt_release
  - use: request-floor
