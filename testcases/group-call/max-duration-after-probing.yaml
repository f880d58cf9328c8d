format: 1
id: group-call/max-duration-after-probing
title: A device that joined on an answer gets only what is left of MaxDuration
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [tfg6-remainder, probe-answer-joined]
configure:
  MaxDuration: { to: 1min, at_least: 3s + 2 * $clock_error }
preamble:
  - use: start-probing
  - send: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present, call_start_time: $now - MaxDuration + 2s + 2 * $clock_error }
    before: TFG1
steps:
  - use: check-call-ends
    with: { end: $start + MaxDuration }
