format: 1
id: group-call/originate-with-other-timers
title: TFG1 and TFG3 follow the configuration
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [call-originated, probe-repeated]
configure:
  TFG3: 200ms + 4 * $allowance
  TFG1: { to: TFG3 * 2.5, at_least: TFG3 * 1.4 + 3 * $allowance }
steps:
  - user: start_group_call
  - expect: GROUP CALL PROBE
    label: first
  - expect: GROUP CALL PROBE
    at: TFG3
    requirement: probe-repeated
  - expect: GROUP CALL ANNOUNCEMENT
    at: TFG1
    from: first
    new_call: true
