format: 1
id: group-call/call-again-while-probing
title: Calling again after a release probes afresh, for a whole TFG1
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probing-resumed]
configure:
  TFG1:
    to: 600ms + 8 * ($allowance + $action_time)
    at_least: 20ms + 6 * $allowance + 4 * $action_time
preamble:
  - use: start-probing
  - user: release
steps:
  - user: start_group_call
    at: $probe + TFG1 / 4
    before: TFG1
    from: probe
  - expect: GROUP CALL PROBE
    label: again
  - expect: GROUP CALL PROBE
    at: TFG3
    when: TFG3 * 1.4 + 3 * $allowance < TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    at: TFG1
    from: again
    new_call: true
    ies: { originating_user: $device }
official: { mcptt: 7.1.3/2 }
