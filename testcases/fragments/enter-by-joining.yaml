format: 1
fragment: enter-by-joining
description: A peer announces a call, which the device joins. The enter-by fragments all take the same parameters.
parameters:
  call_type: basic
  originator: $peer
  refresh_interval: 20000
  confirm_mode: false
  age: 10s
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_type: $call_type
      originating_user: $originator
      last_change_user: $originator
      refresh_interval: $refresh_interval
      confirm_mode: $confirm_mode
      call_start_time: $now - $age
  - user: accept
    when: user_ack_required
  - expect: GROUP CALL ACCEPT
    when: $confirm_mode
  - use: check-call
