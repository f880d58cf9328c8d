format: 1
fragment: every-change
description: Peers take a basic call through each change of type, and leave it basic. The last change must be 15 s old.
parameters:
  second_user:
steps:
  - send: GROUP CALL ANNOUNCEMENT
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: basic, last_change_time: $call.last_change_time + 1s, last_change_user: $second_user }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril, last_change_time: $call.last_change_time + 1s, last_change_user: $second_user }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: $call.last_change_time + 1s, last_change_user: $peer }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: basic }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: basic }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril }
  - send: GROUP CALL IMMINENT PERIL END
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - send: GROUP CALL EMERGENCY END
  - only: [mcptt-priority-id]
    steps:
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: emergency, priority_id: 1 }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: emergency, priority_id: 2 }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: imminent peril, priority_id: 3 }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: imminent peril, priority_id: 4 }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: emergency, priority_id: 5 }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: basic, priority_id: absent }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: imminent peril, priority_id: 6 }
      - send: GROUP CALL PRIORITY ENDED
        ies: { call_type: basic, priority_id: absent }
