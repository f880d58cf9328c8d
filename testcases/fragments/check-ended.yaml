format: 1
fragment: check-ended
description: A peer that missed its end announces a priority. The device must correct it, and keep its own values.
parameters:
  call_type:
  priority_id:
  changed_at: $start
  changed_by: $peer
steps:
  - send: GROUP CALL ANNOUNCEMENT
    adopt: false
    ies:
      call_type: $call_type
      priority_id: $priority_id
      last_change_time: $changed_at
      last_change_user: $changed_by
  - expect: GROUP CALL PRIORITY ENDED
  - use: check-call
