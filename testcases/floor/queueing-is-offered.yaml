format: 1
id: floor/queueing-is-offered
title: The caller of a private call offers mc_queueing if it queues
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-sdp-queueing]
preamble:
  - use: floor-needs-queueing
  - use: private-timers
steps:
  - user: start_private_call
  - expect: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { sdp: { pattern: "a=fmtp:.*mc_queueing" } }
