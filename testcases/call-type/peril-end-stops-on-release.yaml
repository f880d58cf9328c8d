format: 1
id: call-type/peril-end-stops-on-release
title: IMMINENT PERIL END is not repeated once the user has left
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [end-repeats-stop]
configure:
  TFG12: { to: 400ms, at_least: 100ms + 4 * ($allowance + $action_time) }
preamble:
  - use: originate-call
    with: { call_type: imminent peril }
  - user: downgrade
  - expect: GROUP CALL IMMINENT PERIL END
    ies: { last_change_time: any }
steps:
  - user: release
    before: TFG12
  - expect_no: GROUP CALL IMMINENT PERIL END
    for: TFG12 * 1.3 + 2 * $allowance
