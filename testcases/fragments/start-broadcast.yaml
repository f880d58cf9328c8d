format: 1
fragment: start-broadcast
description: The user starts a broadcast, whose first message is labelled `started`.
steps:
  - user: start_broadcast
  - expect: GROUP CALL BROADCAST
    new_call: true
    ies: { call_type: BROADCAST GROUP CALL, originating_user: $device }
    label: started
