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
  - let: { past: $now - 10s }
steps:
  - use: join-call
    with: { started: $past + $ahead - 5s, changed_at: $past }
  # This call started much earlier, though the low octets say later.
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $past }
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    ies: { last_change_time: $past + $ahead - 5s }
  - use: check-call
