format: 1
fragment: join-call
description: As announce-call, and a probe then shows that the device is in the call.
parameters:
  call_type: BASIC GROUP CALL
  started: $now - 10s
  changed_at: default
  changed_by: default
  refresh_interval: default
  priority_id: default
  confirm_mode: false
steps:
  - use: announce-call
    with:
      call_type: $call_type
      started: $started
      changed_at: $changed_at
      changed_by: $changed_by
      refresh_interval: $refresh_interval
      priority_id: $priority_id
      confirm_mode: $confirm_mode
  - use: check-call
