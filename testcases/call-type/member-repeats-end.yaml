format: 1
id: call-type/member-repeats-end
title: A member's END is repeated in full and unchanged, whatever it sent before and hears meanwhile
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule]
configure:
  CFG11: { to: 3, at_least: 2 }
  CFG12: { to: 3, at_least: 2 }
  TFG11: &gap { to: 300ms + 8 * $allowance, at_least: 200ms + 6 * $allowance }
  TFG12: *gap
  MaxDuration: { at_least: 1min + 16 * $action_time + 3 * $gap * $copies }
anchors:
  - &emergency
    { type: emergency, end: GROUP CALL EMERGENCY END, gap: TFG11, copies: CFG11, rule: emergency-end-repeated }
  - &peril
    { type: imminent peril, end: GROUP CALL IMMINENT PERIL END, gap: TFG12, copies: CFG12, rule: peril-end-repeated }
  - &raised_and_ended
    steps:
      - user: upgrade
        call_type: $type
      - expect: GROUP CALL ANNOUNCEMENT
        ies: { call_type: $type, last_change_time: any, last_change_user: $device, priority_id: any }
      - user: downgrade
      - expect: $end
        ies: { last_change_time: current }
        label: copy
variations:
  - { <<: *emergency, name: emergency }
  - { <<: *peril, name: imminent-peril }
preamble:
  - use: join-call
  - *raised_and_ended
  - wait: $gap / 4
steps:
  - *raised_and_ended
  - repeat: $copies - 1
    steps:
      - send: GROUP CALL ANNOUNCEMENT
        at: $gap / 4
      - send: GROUP CALL ACCEPT
      - expect: $end
        at: $gap
        from: copy
        label: copy
  - expect_no: $end
    for: $gap * 1.3 + 2 * $allowance
