format: 1
id: group-call/probe-response-is-cleared
title: Only the answer to a probe has Probe response
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [probe-response-flag]
preamble:
  - use: announce-call
    with: { refresh_interval: 600 }
  - expect: GROUP CALL ANNOUNCEMENT
steps:
  - use: check-call
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: absent }
    between: [400ms, 800ms]
    timer: TFG2
