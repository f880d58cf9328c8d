format: 1
id: group-call/start-time-is-utc
title: The call start time is UTC in seconds since 1970
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-start-time-utc]
preamble:
  - user: start_group_call
  - expect: GROUP CALL PROBE
steps:
  - wait: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies:
      call_start_time: { range: [$utc - $clock_allowance - 1s, $utc + $clock_allowance + 1s] }
