format: 1
fragment: check-type-times-out
description: >
  The raised call type must last until `end` on the device's clock, and then become basic with no
  message. The clock counts whole seconds, so that may happen up to a second later.
parameters:
  end:
  # A slow operator makes the wait longer, and an allowance may be a share of that.
  margin: 400ms + $allowance + $action_time / 2
steps:
  - send: GROUP CALL PROBE
    at: $end - $clock_error - $margin
    before: $end - $clock_error - 1/12 s
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
  - use: waive-call-type
  - send: GROUP CALL PROBE
    at: $end + 1s + $clock_error + $margin
  - expect: GROUP CALL ANNOUNCEMENT
    ies:
      probe_response: present
      call_type: BASIC GROUP CALL
      last_change_user: $call.originating_user
      last_change_time: { range: [$end - $margin, $end + 1s + $margin] }
  # The call is basic in its state too, so neither END changes it.
  - send: GROUP CALL EMERGENCY END
    adopt: false
  - send: GROUP CALL IMMINENT PERIL END
    adopt: false
  - use: check-call
    requirement: unexpected-end-discarded
