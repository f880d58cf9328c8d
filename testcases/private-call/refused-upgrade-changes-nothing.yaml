format: 1
id: private-call/refused-upgrade-changes-nothing
title: An upgrade that the device refused leaves the call an ordinary one
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-answered]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-caller
  - send: PRIVATE CALL SETUP REQUEST
    ies: { call_type: EMERGENCY PRIVATE CALL, caller: $peer, callee: $device, sdp: $unusable_sdp }
    adopt: false
  - expect: PRIVATE CALL REJECT
    ies: { caller: any, callee: any }
steps:
  - user: downgrade
  - expect: nothing
    for: 50ms
  - use: check-ordinary
