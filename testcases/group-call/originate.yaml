format: 1
id: group-call/originate
title: With no answer to its probes, the device starts a call of its own
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-originated, probe-sent, probe-repeated, probing-stops, refresh-interval-fixed]
steps:
  - use: long-call
  - user: start_group_call
  - expect: GROUP CALL PROBE
    requirement: probe-sent
    label: first
  - let: { last: $first }
  # A probe that is due about when TFG1 runs out may or may not be sent.
  - repeat: 1000
    while: $last + TFG3 * 1.1 + 2 * $allowance < $first + TFG1 * 0.9
    steps:
      - expect: GROUP CALL PROBE
        at: TFG3
        requirement: probe-repeated
        label: repeated
      - let: { last: $repeated }
  - expect: GROUP CALL ANNOUNCEMENT
    at: TFG1
    from: first
    new_call: true
    ies:
      call_type: BASIC GROUP CALL
      refresh_interval: 10000
      originating_user: $device
      last_change_user: $device
      call_start_time: current
      last_change_time: current
      probe_response: absent
  - expect: nothing
    for: 2 * TFG3 + 100ms
    requirement: probing-stops
  - use: check-call
official: { mcptt: 7.1.1/1, mcvideo: 7.1.1.1/1 }
