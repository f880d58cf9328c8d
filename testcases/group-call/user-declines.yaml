format: 1
id: group-call/user-declines
title: After the user declines a call, the device ignores the group for TFG5
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [$rule]
configure:
  user_ack_required: true
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
  TFG5: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time) }
variations:
  - { name: reject, action: reject, confirm: false, rule: call-rejected }
  - { name: reject-confirm-mode, action: reject, confirm: true, rule: call-rejected }
  - { name: release, action: release, confirm: true, rule: call-left }
  - { name: release-no-confirm-mode, action: release, confirm: false, rule: call-left }
preamble:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: $confirm }
steps:
  - user: $action
    before: TFG4
    label: declined
  - use: check-ignoring
    with: { before: $declined + TFG5 }
  - wait: TFG5 * 9/8 + $allowance
    from: invited
  # Once more with no announcement after it, to show that declining itself starts TFG5.
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: $confirm }
  - user: $action
    before: TFG4
  - wait: TFG5 * 9/8 + $allowance
  - use: check-idle
