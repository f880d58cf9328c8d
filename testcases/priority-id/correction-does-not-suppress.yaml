format: 1
id: priority-id/correction-does-not-suppress
title: PRIORITY ENDED does not put off the device's next announcement
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [suppression-needs-match]
preamble:
  - use: join-call
    with: { refresh_interval: 600 }
  - wait: 380ms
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
  # The announcement may cross these.
  - use: waive-call-type
steps:
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    from: answer
    timer: TFG2
