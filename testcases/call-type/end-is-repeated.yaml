format: 1
id: call-type/end-is-repeated
title: An END message is sent as often as its counter says, at its timer's gaps
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule]
configure:
  # With a limit of 1 the text sends two copies and the annex one.
  CFG11: { to: 3, at_least: 2 }
  CFG12: { to: 4, at_least: 2 }
  TFG11: 400ms + 8 * $allowance
  TFG12: 300ms + 6 * $allowance
  MaxDuration: { at_least: 1min + 3 * $gap * $copies }
variations:
  - name: emergency
    type: emergency
    end: GROUP CALL EMERGENCY END
    gap: TFG11
    copies: CFG11
    rule: emergency-end-repeated
  - name: imminent-peril
    type: imminent peril
    end: GROUP CALL IMMINENT PERIL END
    gap: TFG12
    copies: CFG12
    rule: peril-end-repeated
preamble:
  - use: originate-call
    with: { call_type: $type }
steps:
  # Twice, because the counter must start afresh.
  - repeat: 2
    steps:
      - user: downgrade
      - expect: $end
        ies: { last_change_time: any }
      - repeat: $copies - 1
        steps:
          - expect: $end
            at: $gap
      - expect_no: $end
        for: $gap * 1.3 + 2 * $allowance
      - when: $round == 1
        steps:
          - user: upgrade
            call_type: $type
          - expect: GROUP CALL ANNOUNCEMENT
            ies: { call_type: $type, last_change_time: any, priority_id: any }
