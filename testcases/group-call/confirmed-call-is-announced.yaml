format: 1
id: group-call/confirmed-call-is-announced
title: A call that was accepted in confirm mode is announced by the stored refresh interval
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [accept-confirmed]
configure:
  user_ack_required: true
steps:
  - use: announce-call
    with: { refresh_interval: 600, confirm_mode: true }
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    timer: TFG2
