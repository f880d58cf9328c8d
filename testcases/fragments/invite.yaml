format: 1
fragment: invite
description: A peer announces a new call in confirm mode, labelled `invited`, and the user accepts if need be.
parameters:
  before: $now + 1h
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { confirm_mode: present }
    before: $before
    label: invited
  - user: accept
    when: user_ack_required
