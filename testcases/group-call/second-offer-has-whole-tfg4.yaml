format: 1
id: group-call/second-offer-has-whole-tfg4
title: A call can be accepted for its own TFG4, whatever the user did with the one before
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [tfg4-expiry]
configure:
  user_ack_required: true
  TFG5: { to: 1s, at_most: 20s }
  TFG4: { to: 2s, at_least: TFG5 * 3/2 + 4 * ($allowance + $action_time) }
  MaxDuration: { at_least: TFG4 + 1min }
variations:
  - { name: rejected, answer: reject, confirms: false }
  - { name: accepted, answer: accept, confirms: true }
preamble:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { confirm_mode: $confirms }
    label: first
  - user: $answer
    before: TFG4
  - expect: GROUP CALL ACCEPT
    when: $confirms
  - use: forget-call
  - wait: $first + TFG4 / 4 + 2 * ($allowance + $action_time)
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { confirm_mode: present }
    label: offered
steps:
  - user: accept
    at: $first + TFG4 * 9/8 + $allowance
    before: TFG4
  - expect: GROUP CALL ACCEPT
