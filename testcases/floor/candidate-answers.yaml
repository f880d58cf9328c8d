format: 1
id: floor/candidate-answers
title: The answer of a user who has been granted the floor counts before that user talks
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-candidate-counts]
peers: [other]
preamble:
  - use: floor-join
  - use: floor-long-t203
  - send: RTP
  - send: FLOOR GRANTED
    ies: { user_id: $other }
    at: 20ms + $allowance
steps:
  - use: floor-deny-is-obeyed
    with: { who: $other }
