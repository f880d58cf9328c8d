format: 1
id: call-type/end-outlasts-probe
title: Answering a probe neither stops nor shifts the repeats of END
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [call-type]
requirements: [$rule]
configure:
  $copies: { at_least: 2 }
  $gap: { to: 300ms + 8 * $allowance, at_least: 200ms + 6 * $allowance }
anchors:
  - &emergency
    { type: emergency, end: GROUP CALL EMERGENCY END, gap: TFG11, copies: CFG11, rule: emergency-end-repeated }
  - &peril
    { type: imminent peril, end: GROUP CALL IMMINENT PERIL END, gap: TFG12, copies: CFG12, rule: peril-end-repeated }
variations:
  - { <<: *emergency, name: emergency }
  - { <<: *peril, name: imminent-peril }
preamble:
  - use: originate-call
    with: { call_type: $type }
  - user: downgrade
  - expect: $end
    ies: { last_change_time: any }
    label: first
steps:
  - wait: $gap / 4
  - use: check-call
  - expect: $end
    at: $gap
    from: first
