format: 1
id: group-call/second-call
title: However the device entered one call and the next, nothing of the first shows in the second
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call, call-type]
requirements: [$rule, call-type-released, same-user-change-adopted, emergency-end-obeyed]
peers: [other]
configure:
  user_ack_required: $asks
anchors:
  - &joins { second: enter-by-joining, rule: announced-call-joined, asks: false }
  - &originates { second: enter-by-originating, rule: call-originated, asks: false, confirm: true, again: false }
  - &accepts { second: enter-by-joining, rule: pending-type-stored, asks: true }
variations:
  - { <<: *joins, name: joined-then-joined, first: enter-by-joining, confirm: true, again: false }
  - { <<: *joins, name: originated-then-joined, first: enter-by-originating, confirm: false, again: true }
  - { <<: *originates, name: answered-then-originated, first: enter-by-probing }
  - { <<: *originates, name: originated-twice, first: enter-by-originating }
  - { <<: *accepts, name: accepted-twice, first: enter-by-joining, confirm: false, again: true }
  - { <<: *accepts, name: rejected-then-accepted, first: enter-by-declining, confirm: true, again: false }
  - name: joined-then-answered
    first: enter-by-joining
    second: enter-by-probing
    asks: false
    confirm: true
    again: false
    rule: probe-answer-joined
preamble:
  - use: $first
    with: { call_type: emergency, originator: $other, refresh_interval: 30000, confirm_mode: $confirm, age: 20s }
  - use: forget-call
steps:
  - use: $second
    with: { confirm_mode: $again }
  # An END changes nothing if call type control is in the state of this call, and not of the last.
  - send: GROUP CALL EMERGENCY END
    adopt: false
  - use: check-call
    requirement: call-type-released
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_user: $call.last_change_user }
  - use: check-call
    requirement: same-user-change-adopted
  - send: GROUP CALL EMERGENCY END
  - use: check-call
    requirement: emergency-end-obeyed
