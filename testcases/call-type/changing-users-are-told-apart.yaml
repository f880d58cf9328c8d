format: 1
id: call-type/changing-users-are-told-apart
title: A change is another user's if the ID differs, however slightly
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [call-type]
requirements: [$rule]
anchors:
  - &long "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.1@mcxtest.invalid"
  - &long_too "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.2@mcxtest.invalid"
variations:
  - { name: longer, first: "sip:a@mcxtest.invalid", second: "sip:a@mcxtest.invalid.x", rule: other-user-lower-ignored }
  - { name: shorter, first: "sip:a@mcxtest.invalid.x", second: "sip:a@mcxtest.invalid", rule: other-user-lower-ignored }
  - { name: long, first: *long, second: *long_too, rule: long-values-kept }
  - { name: letter-case, first: "sip:Al@mcxtest.invalid", second: "sip:al@mcxtest.invalid", rule: ids-are-opaque }
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_user: $first }
  # Only the stored user can turn an emergency into an imminent peril.
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril, last_change_user: $second }
    adopt: false
  - use: check-call
  - send: GROUP CALL EMERGENCY END
    ies: { last_change_user: $second }
  - use: check-call
