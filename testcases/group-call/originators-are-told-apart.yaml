format: 1
id: group-call/originators-are-told-apart
title: A call with the same identifier is another if its originator differs, however slightly
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [$rule]
anchors:
  - &long "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.1@mcxtest.invalid"
  - &long_too "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.2@mcxtest.invalid"
variations:
  - { name: longer, first: "sip:al@mcxtest.invalid", second: "sip:al@mcxtest.invalid.x", rule: merge-by-start-time }
  - { name: shorter, first: "sip:al@mcxtest.invalid.x", second: "sip:al@mcxtest.invalid", rule: merge-by-start-time }
  - { name: long, first: *long, second: *long_too, rule: long-values-kept }
  - { name: letter-case, first: "sip:Al@mcxtest.invalid", second: "sip:al@mcxtest.invalid", rule: ids-are-opaque }
preamble:
  - use: enter-by-joining
    with: { originator: $first }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { originating_user: $second, call_start_time: $start - 1s }
  - use: check-call
