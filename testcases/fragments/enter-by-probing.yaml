format: 1
fragment: enter-by-probing
description: The user calls, and a peer answers the probe.
parameters:
  call_type: basic
  originator: $peer
  refresh_interval: 20000
  confirm_mode: false
  age: 10s
steps:
  - use: start-probing
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_type: $call_type
      originating_user: $originator
      last_change_user: $originator
      refresh_interval: $refresh_interval
      confirm_mode: $confirm_mode
      call_start_time: $now - $age
      probe_response: present
    before: TFG1
  - use: check-call
