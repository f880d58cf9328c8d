format: 1
id: group-call/pending-call-is-kept
title: While the user is being asked, another call's announcement is discarded
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-message-discarded]
peers: [other]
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
    by: other
    new_call: true
    ies: { call_start_time: $start - 1s, refresh_interval: 20000 }
    adopt: false
  - user: accept
    before: TFG4
    from: offered
  - expect: GROUP CALL ACCEPT
  - use: check-call
