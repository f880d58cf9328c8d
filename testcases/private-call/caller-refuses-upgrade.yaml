format: 1
id: private-call/caller-refuses-upgrade
title: The REJECT of the callee's upgrade has the roles of that request
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-answered]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-caller
steps:
  - send: PRIVATE CALL SETUP REQUEST
    ies: { call_type: EMERGENCY PRIVATE CALL, caller: $peer, callee: $device, sdp: $unusable_sdp }
  - expect: PRIVATE CALL REJECT
    ies: { caller: $peer, callee: $device, reason: { one_of: [MEDIA FAILURE, FAILED] } }
