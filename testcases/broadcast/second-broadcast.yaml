format: 1
id: broadcast/second-broadcast
title: After the user's own broadcast and a peer's, the next has its own values and its own TFB2
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast]
requirements: [broadcast-repeated, broadcast-sent, broadcast-ended]
configure:
  TFB2: { to: 1s, at_most: 10s }
  TFB1: { at_least: 4 * TFB2 + 30s + 24 * ($allowance + $action_time) }
preamble:
  - use: start-broadcast
  - use: end-broadcast
  - use: hear-broadcast
  - send: GROUP CALL BROADCAST END
  - let: { old_sdp: $call.sdp }
  - wait: TFB2 / 4
steps:
  - user: start_broadcast
  - expect: GROUP CALL BROADCAST
    new_call: true
    ies: { call_type: BROADCAST GROUP CALL, originating_user: $device, sdp: { not: $old_sdp } }
    requirement: broadcast-sent
    label: started
  - send: GROUP CALL PROBE
    at: TFB2 / 2
  - expect: GROUP CALL BROADCAST
    at: TFB2
    from: started
  - use: end-broadcast
    requirement: broadcast-ended
