format: 1
fragment: announce-call
description: >
  A peer announces a call, and the user accepts it if the device needs that. The announcement is
  labelled `announced`. The call is ten seconds old, so that later changes need not lie in the future.
parameters:
  call_type: BASIC GROUP CALL
  started: $now - 10s
  changed_at: default
  changed_by: default
  refresh_interval: default
  priority_id: default
  confirm_mode: false
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_type: $call_type
      call_start_time: $started
      last_change_time: $changed_at
      last_change_user: $changed_by
      refresh_interval: $refresh_interval
      priority_id: $priority_id
      confirm_mode: $confirm_mode
    label: announced
  - user: accept
    when: user_ack_required
  - expect: GROUP CALL ACCEPT
    when: $confirm_mode
