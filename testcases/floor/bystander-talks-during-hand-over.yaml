format: 1
id: floor/bystander-talks-during-hand-over
title: RTP from another user than the grantee does not stop the copies of Floor Granted
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-hand-over-needs-grantee]
peers: [other]
preamble:
  - use: pre-empt
steps:
  - send: RTP
    by: other
    adopt: false
    before: T205
  - expect: FLOOR GRANTED
    ies: { user_id: $peer }
    within: T205 + $response
