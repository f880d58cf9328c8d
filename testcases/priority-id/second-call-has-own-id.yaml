format: 1
id: priority-id/second-call-has-own-id
title: A priority in a second call has the identifier that it came with
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-id-stored]
configure:
  user_ack_required: $asks
variations:
  - { name: joined, second: enter-by-joining, asks: false, confirm: false }
  - { name: accepted, second: enter-by-joining, asks: true, confirm: false }
  - { name: confirmed, second: enter-by-joining, asks: true, confirm: true }
  - { name: answered, second: enter-by-probing, asks: false, confirm: false }
preamble:
  - use: join-call
    with: { call_type: emergency }
  - use: forget-call
steps:
  - use: $second
    with: { call_type: emergency, confirm_mode: $confirm }
  - send: GROUP CALL EMERGENCY END
  - use: check-call
