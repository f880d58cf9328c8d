format: 1
id: group-call/unusual-values
title: Unusual but legal values are stored and announced as they came
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [$rule]
anchors:
  - &long "sip:incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-division.water-r\
    escue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.incident-command.northern-divi\
    sion.water-rescue.boat-crew.incident-command.northern-division.water-rescue.boat-crew.1@mcxtest.invalid"
variations:
  - { name: lowest-call-id, ie: call_id, value: 0, rule: announced-call-joined }
  - { name: highest-call-id, ie: call_id, value: 65535, rule: announced-call-joined }
  - { name: longest-refresh-interval, ie: refresh_interval, value: 65535, rule: announced-call-joined }
  - { name: long-originator, ie: originating_user, value: *long, rule: long-values-kept }
  - { name: long-changing-user, ie: last_change_user, value: *long, rule: long-values-kept }
  - { name: originator-not-ascii, ie: originating_user, value: "sip:Zoë.李@mcxtest.invalid", rule: ids-are-opaque }
  - { name: changing-user-not-ascii, ie: last_change_user, value: "sip:Zoë.李@mcxtest.invalid", rule: ids-are-opaque }
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { $ie: $value, confirm_mode: present }
  - user: accept
    when: user_ack_required
  - expect: GROUP CALL ACCEPT
  - use: check-call
  # A merge stores them by other steps.
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 1s }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { $ie: $value, call_start_time: $start - 1s }
  - use: check-call
