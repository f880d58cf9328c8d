format: 1
fragment: start-broadcast
description: The user starts a broadcast, whose first message is labelled `started`.
configure:
  TFB1: { at_least: 1s + 8 * $action_time }
  T230: { to: "max(T230, 10min)" }
steps:
  - user: start_broadcast
  - expect: GROUP CALL BROADCAST
    new_call: true
    ies: { call_type: BROADCAST GROUP CALL, originating_user: $device }
    label: started
