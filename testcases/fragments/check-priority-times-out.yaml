format: 1
fragment: check-priority-times-out
description: The raised call type must last for `timer` after `since`, and then become basic with no message.
parameters:
  timer:
  since:
steps:
  - send: GROUP CALL PROBE
    at: $since + $timer * 7/8 - 1/12 s - $allowance
    before: $since + $timer - 1/12 s
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present }
  - use: waive-call-type
  - send: GROUP CALL PROBE
    at: $since + $timer * 9/8 + $allowance
  - expect: GROUP CALL ANNOUNCEMENT
    ies:
      probe_response: present
      call_type: BASIC GROUP CALL
      priority_id: absent
      last_change_user: $call.originating_user
      last_change_time: { range: [$since + $timer * 7/8 - $clock_error, $now + $clock_error] }
