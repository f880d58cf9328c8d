format: 1
fragment: originate-call
description: The user starts a call, and nobody answers the probes. The announcement is labelled `announced`.
parameters:
  call_type: BASIC GROUP CALL
steps:
  - use: long-call
  - user: start_group_call
    call_type: $call_type
  - expect: GROUP CALL PROBE
  - wait: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_type: $call_type
      originating_user: $device
      last_change_user: $device
      call_start_time: current
      last_change_time: current
    label: announced
