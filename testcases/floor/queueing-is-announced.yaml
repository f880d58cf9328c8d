format: 1
id: floor/queueing-is-announced
title: The originator of a group call offers mc_queueing if it queues
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-sdp-queueing]
preamble:
  - use: floor-needs-queueing
  - use: originate-call
  - use: floor-give-up
steps:
  - send: GROUP CALL PROBE
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present, sdp: { pattern: "a=fmtp:.*mc_queueing" } }
