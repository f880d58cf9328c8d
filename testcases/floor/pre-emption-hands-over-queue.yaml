format: 1
id: floor/pre-emption-hands-over-queue
title: The Floor Granted of a pre-emption carries the users who wait
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queue-served]
peers: [other]
preamble:
  - use: floor-needs-queueing
  - use: talk
  - use: floor-ask-to-queue
    with: { who: $other }
steps:
  - send: FLOOR REQUEST
    ies: { floor_indicator: 4096 + 1024 }
  - expect: FLOOR GRANTED
    ies: { user_id: $peer, queue: present, queue_size: 1 }
  - send: RTP
