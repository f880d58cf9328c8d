format: 1
id: group-call/prober-discards-probe
title: A probing device does not answer another's probe
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-message-discarded]
preamble:
  - use: start-probing
steps:
  - send: GROUP CALL PROBE
    at: TFG1 / 3
    before: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    at: TFG1
    from: probe
    new_call: true
    ies: { originating_user: $device, probe_response: absent }
  - expect: nothing
    for: 150ms
