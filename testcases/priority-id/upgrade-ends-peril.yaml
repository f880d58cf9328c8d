format: 1
id: priority-id/upgrade-ends-peril
title: Upgrading an imminent peril to an emergency first ends it, once, with its old values
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [peril-ended-on-upgrade, upgrade-announced, ended-priority-listed]
peers: [other]
configure:
  TFG12: 300ms
preamble:
  - use: join-call
    with: { call_type: imminent peril, priority_id: 4711, changed_by: $other }
steps:
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL IMMINENT PERIL END
    ies: { priority_id: 4711, last_change_time: $start, last_change_user: $other }
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: current, last_change_user: $device, priority_id: present }
    requirement: upgrade-announced
  - expect: nothing
    for: TFG12 * 1.3
  # One upgrade in 65536 draws the old identifier again.
  - use: check-ended
    with: { call_type: imminent peril, priority_id: 4711, changed_by: $other }
    when: $call.priority_id != 4711
    requirement: ended-priority-listed
