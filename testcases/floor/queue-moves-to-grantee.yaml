format: 1
id: floor/queue-moves-to-grantee
title: A queued UE takes its grant from the user to whom the queue was handed over
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-candidate-counts]
peers: [other]
preamble:
  - use: floor-short-t233
    with: { also: $action_time }
  - use: be-queued
  - use: floor-await-user
steps:
  - send: FLOOR GRANTED
    ies: { user_id: $other }
    at: 20ms + $allowance
  - send: RTP
    by: other
    at: 20ms + $allowance
  - use: floor-take-up-grant
    with: { who: $other }
