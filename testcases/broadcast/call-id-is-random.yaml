format: 1
id: broadcast/call-id-is-random
title: Broadcast identifiers are spread over their whole range
description: How MCVideo ends a broadcast is not known, so there the device is reset between them.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [broadcast]
requirements: [broadcast-id-random]
configure:
  TFB1: { at_least: 1s + 8 * $action_time }
steps:
  - repeat: 12
    steps:
      - user: start_broadcast
      - expect: GROUP CALL BROADCAST
        new_call: true
        sample: call_id
      - only: [mcptt, mcptt-priority-id]
        steps:
          - user: release
          - expect: GROUP CALL BROADCAST END
      - user: reset
        only: [mcvideo]
  - expect_uniform: call_id
