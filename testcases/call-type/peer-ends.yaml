format: 1
id: call-type/peer-ends
title: A peer's END makes the call basic, with the message's change time and user
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule]
peers: [other]
anchors:
  - &emergency { type: emergency, end: GROUP CALL EMERGENCY END, rule: emergency-end-obeyed }
  - &peril { type: imminent peril, end: GROUP CALL IMMINENT PERIL END, rule: peril-end-obeyed }
variations:
  - { <<: *emergency, name: emergency-by-upgrader, user: $peer, later: 2s }
  - { <<: *emergency, name: emergency-by-another-user, user: $other, later: 2s }
  - { <<: *emergency, name: emergency-in-the-same-second, user: $other, later: 0s }
  - { <<: *peril, name: peril-by-upgrader, user: $peer, later: 2s }
  - { <<: *peril, name: peril-by-another-user, user: $other, later: 2s }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - send: $end
    ies: { last_change_time: $start + $later, last_change_user: $user }
  - use: check-call
