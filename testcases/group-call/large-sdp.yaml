format: 1
id: group-call/large-sdp
title: A large SDP is stored and announced whole, however the device comes by it
description: Each message still fits one Ethernet frame.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [long-values-kept]
configure:
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
variations:
  - { name: joined, probes: false }
  - { name: answered, probes: true }
preamble:
  - use: long-call
  - use: start-probing
    when: $probes
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_start_time: $now - 10s, probe_response: $probes }
    pad_sdp: 1100
  - user: accept
    when: user_ack_required and not $probes
  - use: check-call
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 1s }
    pad_sdp: 1200
  - use: check-call
  # A shorter one must leave nothing of the longer.
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_start_time: $start - 1s }
  - use: check-call
