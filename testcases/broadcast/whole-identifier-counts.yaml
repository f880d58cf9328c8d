format: 1
id: broadcast/whole-identifier-counts
title: BROADCAST END is matched with both octets of the identifier
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-occupies, broadcast-end-obeyed]
configure:
  TFB1: { at_least: 1s + 24 * ($allowance + $action_time) }
  TFB3: { at_least: 500ms + 4 * ($allowance + $action_time) }
variations:
  - { name: lowest, id: 0, alike: 0x100 }
  - { name: highest, id: 0xffff, alike: 0x7fff }
preamble:
  - send: GROUP CALL BROADCAST
    ies: { call_id: $id }
  - user: accept
    when: user_ack_required
steps:
  - send: GROUP CALL BROADCAST END
    ies: { call_id: $alike }
    adopt: false
  - use: check-occupied
  - send: GROUP CALL BROADCAST END
  - use: start-broadcast
    requirement: broadcast-end-obeyed
