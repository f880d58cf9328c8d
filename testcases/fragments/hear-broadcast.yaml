format: 1
fragment: hear-broadcast
description: A peer starts a broadcast, labelled `heard`. If the device asks its user, the user gives `answer`.
parameters:
  answer: accept
configure:
  TFB1: { at_least: 1s + 24 * ($allowance + $action_time) }
  TFB3: { at_least: 500ms + 4 * ($allowance + $action_time) }
  T230: { to: "max(T230, 10min)" }
steps:
  - send: GROUP CALL BROADCAST
    new_call: true
    label: heard
  - user: $answer
    when: user_ack_required
    label: heard
