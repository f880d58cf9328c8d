format: 1
id: call-type/other-user-downgrades
title: An authorised user ends a call type that somebody else raised
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule, priority-id-in-end]
rights: [$right]
peers: [other]
variations:
  - name: emergency
    type: emergency
    end: GROUP CALL EMERGENCY END
    rule: emergency-end-sent
    right: end-others-emergency
  - name: imminent-peril
    type: imminent peril
    end: GROUP CALL IMMINENT PERIL END
    rule: peril-end-sent
    right: end-others-imminent-peril
preamble:
  - use: join-call
    with: { call_type: $type, changed_by: $other }
steps:
  - user: downgrade
  - expect: $end
    ies: { last_change_time: current, last_change_user: $device }
  - use: check-call
