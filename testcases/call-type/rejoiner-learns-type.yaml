format: 1
id: call-type/rejoiner-learns-type
title: A device that has rejoined learns the call type from the next announcement
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [other-user-upgrade-adopted]
peers: [other]
preamble:
  - use: join-call
  - use: leave-call
  - use: waive-call-type
  - user: start_group_call
    before: TFG5
  - use: check-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: $now, last_change_user: $other }
  - use: check-call
