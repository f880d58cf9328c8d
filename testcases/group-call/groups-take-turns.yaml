format: 1
id: group-call/groups-take-turns
title: A call in one group takes nothing from the call that was left in another, and leaves it as it was
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [groups-are-independent]
peers: [other]
configure:
  TFG5: { to: 30s, at_least: 2s + TFG1 + 8 * ($allowance + $action_time) }
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
preamble:
  - use: join-call
    with: { call_type: emergency, refresh_interval: 20000 }
  - use: leave-call
  - use: waive-call-type
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { group_id: $other_group, confirm_mode: present }
  - user: accept
    when: user_ack_required
  - expect: GROUP CALL ACCEPT
    ies: { group_id: $other_group }
  - send: GROUP CALL PROBE
    ies: { group_id: $other_group }
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { group_id: $other_group, probe_response: present }
  - use: check-out-of-call
  - user: release
  - user: start_group_call
    before: TFG5
    from: left
  - use: check-call
