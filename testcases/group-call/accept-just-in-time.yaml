format: 1
id: group-call/accept-just-in-time
title: A call can be accepted until TFG4 runs out, and goes on after that
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [tfg4-expiry, unexpected-expiry-ignored]
configure:
  user_ack_required: true
  TFG4: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time) }
  MaxDuration: { at_least: TFG4 + 1min }
preamble:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: present }
    label: offered
steps:
  - user: accept
    at: TFG4 * 7/8 - $allowance - $action_time
    before: TFG4
  - expect: GROUP CALL ACCEPT
  - wait: TFG4 * 9/8 + $allowance
    from: offered
  - use: check-call
    requirement: unexpected-expiry-ignored
