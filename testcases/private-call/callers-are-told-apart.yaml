format: 1
id: private-call/callers-are-told-apart
title: Each caller has a call of their own, however alike their IDs are
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [$rule]
anchors:
  - &long "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.1@mcxtest.invalid"
  - &long_too "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.2@mcxtest.invalid"
variations:
  - { name: other, first: $peer, second: $other, rule: private-call-per-user }
  - { name: longer, first: "sip:al@mcxtest.invalid", second: "sip:al@mcxtest.invalid.x", rule: private-call-per-user }
  - { name: shorter, first: "sip:al@mcxtest.invalid.x", second: "sip:al@mcxtest.invalid", rule: private-call-per-user }
  - { name: long, first: *long, second: *long_too, rule: long-values-kept }
  - { name: letter-case, first: "sip:Al@mcxtest.invalid", second: "sip:al@mcxtest.invalid", rule: ids-are-opaque }
  - { name: not-ascii, first: "sip:zoë@mcxtest.invalid", second: "sip:zoé@mcxtest.invalid", rule: ids-are-opaque }
peers: [other]
steps:
  - use: two-callers
    with: { first: $first, second: $second }
