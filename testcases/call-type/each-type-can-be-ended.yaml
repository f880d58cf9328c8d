format: 1
id: call-type/each-type-can-be-ended
title: However a raised type came about, its own END ends it and the other END does not
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule, unexpected-end-discarded, same-user-change-adopted]
peers: [other]
anchors:
  - &emergency
    type: emergency
    end: GROUP CALL EMERGENCY END
    other_type: imminent peril
    wrong_end: GROUP CALL IMMINENT PERIL END
    rule: emergency-end-obeyed
  - &peril
    type: imminent peril
    end: GROUP CALL IMMINENT PERIL END
    other_type: emergency
    wrong_end: GROUP CALL EMERGENCY END
    rule: peril-end-obeyed
  - &ended
    steps:
      - send: $wrong_end
        adopt: false
      - use: check-call
        requirement: unexpected-end-discarded
      - send: $end
        by: other
      - send: $end
        adopt: false
      - use: check-call
variations:
  - { <<: *emergency, name: answered-emergency, entry: enter-by-probing, asks: false }
  - { <<: *emergency, name: accepted-emergency, entry: enter-by-joining, asks: true }
  - { <<: *peril, name: originated-peril, entry: enter-by-originating, asks: false }
configure:
  user_ack_required: $asks
preamble:
  - use: $entry
    with: { call_type: $type, confirm_mode: $asks }
steps:
  - *ended
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type }
  - *ended
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $other_type }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type }
  - *ended
  # Nor does it change a call that an announcement has made basic.
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: basic }
  - send: $end
    by: other
    adopt: false
  - use: check-call
    requirement: same-user-change-adopted
