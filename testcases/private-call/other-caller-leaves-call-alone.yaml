format: 1
id: private-call/other-caller-leaves-call-alone
title: Another user's call, which the device cannot take, leaves the call that is going on as it is
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-call-per-user]
peers: [other]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: manual-emergency-as-caller
  - let: { own_id: $call.call_id }
steps:
  - send: PRIVATE CALL SETUP REQUEST
    by: other
    new_call: true
    adopt: false
    ies: { sdp: $unusable_sdp }
    save: { other_id: call_id }
  # A device that takes one call at a time may be busy, or say nothing.
  - expect: PRIVATE CALL REJECT
    ies: { call_id: $other_id, caller: $other, callee: $device }
    within: $response
    optional: true
  - call: { call_id: $own_id, caller: $device, callee: $peer }
  - use: user-cancels
  - use: user-hangs-up
