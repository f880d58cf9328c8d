format: 1
id: call-type/release-stops-end
title: END is not repeated once the user has left
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [end-repeats-stop]
configure:
  TFG11: { to: 400ms, at_least: 100ms + 4 * ($allowance + $action_time) }
preamble:
  - use: originate-call
    with: { call_type: emergency }
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: { last_change_time: any }
steps:
  - user: release
    before: TFG11
  - expect_no: GROUP CALL EMERGENCY END
    for: TFG11 * 1.3 + 2 * $allowance
