format: 1
id: call-type/own-upgrade-stops-end
title: END is not repeated once the user has raised the call again
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [end-repeats-stop]
configure:
  $gap: { to: 400ms + 4 * ($allowance + $action_time), at_least: 100ms + 4 * ($allowance + $action_time) }
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END, gap: TFG11 }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END, gap: TFG12 }
preamble:
  - use: originate-call
    with: { call_type: $type }
  - user: downgrade
  - expect: $end
    ies: { last_change_time: any }
steps:
  - user: upgrade
    call_type: $type
    before: $gap
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, last_change_time: any, priority_id: any }
  - expect_no: $end
    for: $gap * 1.3 + 2 * $allowance
