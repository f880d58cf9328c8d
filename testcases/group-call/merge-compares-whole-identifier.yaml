format: 1
id: group-call/merge-compares-whole-identifier
title: Call identifiers are compared as unsigned 16-bit numbers
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [merge-by-call-id]
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
preamble:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_id: 65535 }
  - user: accept
    when: user_ack_required
  - use: check-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_id: 0x8000 }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_id: 0x7fff }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_id: 0 }
  - use: check-call
