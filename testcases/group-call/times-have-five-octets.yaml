format: 1
id: group-call/times-have-five-octets
title: Times are stored and compared with all five octets
description: A call that starts in the future has more than MaxDuration left, so the device stays in it.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call, call-type]
requirements: [times-have-five-octets]
variations:
  - { name: top-bit-of-four, ahead: 2147483648s }
  - { name: fifth-octet, ahead: 4294967296s }
preamble:
  - use: join-call
steps:
  # It started much later, though the low octets say earlier.
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    adopt: false
    ies: { call_start_time: $start + $ahead - 5s }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { last_change_time: $start + $ahead - 5s }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: emergency, call_start_time: $start + $ahead }
  - call: { priority_id: any }
  - use: check-call
