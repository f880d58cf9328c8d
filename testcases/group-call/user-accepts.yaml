format: 1
id: group-call/user-accepts
title: The device stays out of a call until its user accepts
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [$rule, user-ack-awaited]
configure:
  user_ack_required: true
  TFG4: { at_least: 1s + 8 * ($allowance + $action_time) }
variations:
  - { name: confirm-mode, confirm: true, rule: accept-confirmed }
  - { name: no-confirm-mode, confirm: false, rule: accept-silent }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: $confirm, call_start_time: $now - 10s }
    label: offered
  - use: check-out-of-call
    requirement: user-ack-awaited
  - user: accept
    before: TFG4
    from: offered
  - expect: GROUP CALL ACCEPT
    when: $confirm
  - expect: nothing
    for: 200ms
  - use: check-call
official: { mcptt: [7.1.4/1, 7.1.5/1] }
