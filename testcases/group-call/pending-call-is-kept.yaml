format: 1
id: group-call/pending-call-is-kept
title: While the user is being asked, another call's announcement is discarded
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-message-discarded]
configure:
  user_ack_required: true
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
preamble:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: present }
    label: offered
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_id: $call.call_id - 1 }
    adopt: false
  - user: accept
    before: TFG4
    from: offered
  - expect: GROUP CALL ACCEPT
  - use: check-call
