format: 1
fragment: check-call-ends
description: >
  The device must stay in the call until `end` on its own clock, and then leave it. Its clock counts
  whole seconds, so it may leave up to a second later.
parameters:
  end:
  # A slow operator makes the wait longer, and an allowance may be a share of that.
  margin: 400ms + $allowance + $action_time / 2
configure:
  TFG5: 30s
steps:
  - send: GROUP CALL PROBE
    at: $end - $clock_error - $margin
    before: $end - $clock_error - 1/12 s
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
  - wait: $end + 1s + $clock_error + $margin
  - use: check-out-of-call
  - use: check-ignoring
    with: { before: $end - $clock_error - $margin + TFG5 }
    when: TFG5 > 3s + 2 * ($clock_error + $margin)
