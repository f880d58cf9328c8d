format: 1
id: call-type/new-upgrade-stops-end
title: END is not repeated once a peer has raised the call again
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [end-repeats-stop]
configure:
  $gap: { to: 400ms, at_least: 100ms + 4 * $allowance }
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
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type }
    before: $gap
  - expect_no: $end
    for: $gap * 1.3 + 2 * $allowance
  - use: check-call
