format: 1
id: floor/unused-grant-passes-on
title: A grant carries the rest of the queue, and passes to the next in it after T233
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-grant-passes-on, floor-queue-served, floor-grant-repeated]
peers: [other]
preamble:
  - use: floor-needs-queueing
  - use: talk
  - use: floor-short-t233
  - use: floor-two-waiting
steps:
  - use: floor-hand-over
    requirement: floor-queue-served
  - repeat: C205 - 1
    requirement: floor-queue-served
    steps:
      - expect: FLOOR GRANTED
        ies: { user_id: $grantee, queue: present, queue_size: 1 }
        within: T205 + $response
  # Two timers run one after the other, and each has the allowance.
  - expect: FLOOR GRANTED
    ies: { user_id: $next, subject_ssrc: { one_of: [absent, $next_ssrc] }, queue: absent }
    between: [T205 + T233 - $allowance, T205 + T233 + $allowance]
    timer: T205 and T233
    save: { grantee: user_id, granted_ssrc: subject_ssrc }
    label: granted
  - use: floor-grant-repeats
    requirement: floor-grant-repeated
