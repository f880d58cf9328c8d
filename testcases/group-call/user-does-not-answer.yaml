format: 1
id: group-call/user-does-not-answer
title: When TFG4 runs out the call is off, however often it is announced, and TFG5 starts
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [tfg4-expiry]
configure:
  user_ack_required: true
  TFG4: { to: 1s, at_least: 200ms + 4 * ($allowance + $action_time) }
  TFG5: { to: 1s, at_least: TFG4 / 4 + 300ms + 4 * ($allowance + $action_time) }
variations:
  - { name: then-ignoring, waits: false, confirm: true }
  - { name: then-idle, waits: true, confirm: false }
preamble:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: $confirm }
    label: offered
steps:
  - send: GROUP CALL ANNOUNCEMENT
    at: TFG4 / 2
    before: TFG4
  - user: accept
    at: TFG4 * 9/8 + $allowance
    from: offered
  - use: check-out-of-call
  - use: check-ignoring
    with: { before: $offered + TFG4 * 0.9 + TFG5 }
    when: not $waits
  - wait: (TFG4 + TFG5) * 9/8 + 2 * $allowance
    from: offered
    when: $waits
  - use: check-idle
    when: $waits
