format: 1
id: group-call/unknown-ie-is-opaque
title: The content of an unknown IE is not taken for Confirm mode indication
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unknown-ie-skipped]
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    append: 21 02 80 80  7c 00 02 80 80
  - user: accept
    when: user_ack_required
  - expect: nothing
    for: 200ms
  - use: check-call
