format: 1
id: call-type/changes-take-turns
title: The user and a peer can each change the call type after the other has
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [upgrade-announced, emergency-end-sent, peril-end-sent, emergency-end-obeyed, other-user-upgrade-adopted]
rights: [end-others-emergency, end-others-imminent-peril]
configure:
  # Not every text stops TFG11 on an upgrade, so it must not run out when the call is basic again.
  TFG11: { at_least: 500ms + 8 * ($allowance + $action_time) }
anchors:
  - &own_change { last_change_time: current, last_change_user: $device }
preamble:
  - use: join-call
steps:
  - user: upgrade
    call_type: imminent peril
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { <<: *own_change, call_type: imminent peril, priority_id: any }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: $now - 3s }
  - use: check-call
    requirement: other-user-upgrade-adopted
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: *own_change
    requirement: emergency-end-sent
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { <<: *own_change, call_type: emergency, priority_id: any }
  - send: GROUP CALL EMERGENCY END
    ies: { last_change_time: $now - 3s }
  - use: check-call
    requirement: emergency-end-obeyed
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril }
  - user: downgrade
  - expect: GROUP CALL IMMINENT PERIL END
    ies: *own_change
    requirement: peril-end-sent
  - use: check-call
