format: 1
id: floor/similar-user-withdraws
title: Floor Release from a user with a similar ID leaves the queued user in the queue
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queue-left]
preamble:
  - use: floor-needs-queueing
  - use: talk
  - send: FLOOR REQUEST
    ies: { user_id: "sip:bob@example.org", ssrc: 1001, floor_indicator: 33792 }
  - one_of:
      - expect: FLOOR QUEUE POSITION INFO
      - steps:
          - expect: FLOOR DENY
          - &stranger
            skip: the device does not queue a user who is no member of its group
      - steps:
          - expect: nothing
            for: 0ms
          - *stranger
steps:
  - { send: FLOOR RELEASE, ies: { user_id: "sip:bob@example.or", ssrc: 1002 } }
  - { send: FLOOR RELEASE, ies: { user_id: "sip:bob@example.org.uk", ssrc: 1003 } }
  - { send: FLOOR RELEASE, ies: { user_id: "sip:Bob@example.org", ssrc: 1004 } }
  - user: ptt_release
  - expect: FLOOR GRANTED
    ies: { user_id: "sip:bob@example.org" }
