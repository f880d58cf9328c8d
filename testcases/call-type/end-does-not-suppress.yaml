format: 1
id: call-type/end-does-not-suppress
title: A peer's END does not put off the device's next announcement
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [call-type]
requirements: [suppression-needs-match]
variations:
  - { name: emergency, type: emergency, end: GROUP CALL EMERGENCY END }
  - { name: imminent-peril, type: imminent peril, end: GROUP CALL IMMINENT PERIL END }
preamble:
  - use: join-call
    with: { call_type: $type, refresh_interval: 600 }
  - send: $end
    at: 380ms
  # The announcement may cross the END.
  - use: waive-call-type
steps:
  - expect: GROUP CALL ANNOUNCEMENT
    between: [400ms, 800ms]
    from: answer
    timer: TFG2
