format: 1
id: alert/users-are-told-apart
title: Each user has a place of their own on the list, however alike their IDs are
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [$rule]
anchors:
  - &long "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.1@mcxtest.invalid"
  - &long_too "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.2@mcxtest.invalid"
variations:
  - { name: other, first: $peer, second: $other, rule: alert-cancel-acked }
  - { name: longer, first: "sip:al@mcxtest.invalid", second: "sip:al@mcxtest.invalid.x", rule: alert-acked }
  - { name: shorter, first: "sip:al@mcxtest.invalid.x", second: "sip:al@mcxtest.invalid", rule: alert-acked }
  - { name: long, first: *long, second: *long_too, rule: long-values-kept }
  - { name: letter-case, first: "sip:Al@mcxtest.invalid", second: "sip:al@mcxtest.invalid", rule: ids-are-opaque }
  - { name: not-ascii, first: "sip:zoë@mcxtest.invalid", second: "sip:zoé@mcxtest.invalid", rule: ids-are-opaque }
peers: [other]
configure:
  TFE1: { at_least: 1s + 16 * $allowance }
steps:
  - repeat: 2
    steps:
      - use: hear-alert
        with: { user: $first }
      - use: hear-alert
        with: { user: $second }
      - use: hear-cancel
        with: { user: $first }
      # This user is still on the list, so the repeat gets no answer.
      - send: GROUP EMERGENCY ALERT
        ies: { originating_user: $second }
      - use: hear-cancel
        with: { user: $second }
