format: 1
id: group-call/unknown-ies
title: The device finds Confirm mode indication behind IEs that it does not know
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unknown-ie-skipped]
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
variations:
  - { name: one-octet, octets: a5 }
  - { name: tlv, octets: 21 03 7c ff ff }
  - { name: tlv-e, octets: 7c 00 03 21 ff ff }
  - { name: out-of-order, octets: "81" }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: present }
    insert: $octets
  - user: accept
    when: user_ack_required
  - expect: GROUP CALL ACCEPT
  - use: check-call
