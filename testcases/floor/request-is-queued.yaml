format: 1
id: floor/request-is-queued
title: The talker queues a request once however often it comes, tells its position, and grants it the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queues, floor-position-told, floor-queue-served]
preamble:
  - use: floor-needs-queueing
  - use: talk
steps:
  - use: floor-ask-to-queue
  - use: floor-ask-to-queue
  - skip: the device's queue holds only one request
    when: $is_full
  - send: FLOOR QUEUE POSITION REQUEST
  - expect: FLOOR QUEUE POSITION INFO
    ies: { queued_user: $peer, queue_position: { one_of: [0, 1, 255] }, ssrc: $own_ssrc }
    requirement: floor-position-told
  - user: ptt_release
  - expect: FLOOR GRANTED
    ies: { user_id: $peer, subject_ssrc: { one_of: [absent, $asker_ssrc] }, queue: absent }
    requirement: floor-queue-served
  - expect_no: RTP
    for: 300ms
    requirement: floor-queue-served
