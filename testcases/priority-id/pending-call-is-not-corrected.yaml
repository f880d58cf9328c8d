format: 1
id: priority-id/pending-call-is-not-corrected
title: While the user is being asked, PRIORITY ENDED is discarded
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [unexpected-message-discarded]
configure:
  user_ack_required: true
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
preamble:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, call_start_time: $now - 10s }
    label: offered
steps:
  - send: GROUP CALL PRIORITY ENDED
    ies: { call_type: basic }
    adopt: false
  - user: accept
    before: TFG4
    from: offered
  - use: check-call
