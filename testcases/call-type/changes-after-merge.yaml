format: 1
id: call-type/changes-after-merge
title: After a merge, the user's changes and a peer's END are about the winning call
profiles: [mcptt, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [merge-adopts-type, upgrade-announced, emergency-end-sent]
peers: [other]
variations:
  - { name: originator, first: enter-by-originating }
  - { name: member, first: enter-by-joining }
preamble:
  - use: $first
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    new_call: true
    ies: { call_type: imminent peril, call_start_time: $now - 15s }
steps:
  - send: GROUP CALL IMMINENT PERIL END
  - use: check-call
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: current, last_change_user: $device }
    requirement: upgrade-announced
  - user: downgrade
  - expect: GROUP CALL EMERGENCY END
    ies: { last_change_time: current }
    requirement: emergency-end-sent
  - use: check-call
