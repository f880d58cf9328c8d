format: 1
id: private-call/peer-upgrades-with-unusable-media
title: An upgrade with no usable codec is refused, and the call goes on
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-answered]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-callee
steps:
  - send: PRIVATE CALL SETUP REQUEST
    ies: { call_type: EMERGENCY PRIVATE CALL, sdp: $unusable_sdp }
  - expect: PRIVATE CALL REJECT
    ies: { reason: { one_of: [MEDIA FAILURE, FAILED] } }
  - use: check-private-call
