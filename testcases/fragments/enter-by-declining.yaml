format: 1
fragment: enter-by-declining
description: A peer announces a call, and the user rejects it. The case must configure `user_ack_required`.
parameters:
  call_type: basic
  originator: $peer
  refresh_interval: 20000
  confirm_mode: false
  age: 10s
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_type: $call_type
      originating_user: $originator
      last_change_user: $originator
      refresh_interval: $refresh_interval
      confirm_mode: $confirm_mode
      call_start_time: $now - $age
  - user: reject
    before: TFG4
