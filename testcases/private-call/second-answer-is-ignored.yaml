format: 1
id: private-call/second-answer-is-ignored
title: Once a call is established, accepting or rejecting it does nothing
description: >
  Until the ACCEPT ACK the steps for both actions still apply, so there is no verdict on a second answer before it.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-unexpected-ignored]
configure:
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
  TFP5: { at_least: 1min }
preamble:
  - use: ring
  - use: user-accepts
steps:
  - user: accept
  - user: reject
  - expect: nothing
    for: 50ms
  - use: check-private-call
