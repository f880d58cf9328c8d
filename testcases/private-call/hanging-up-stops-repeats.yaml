format: 1
id: private-call/hanging-up-stops-repeats
title: Hanging up stops the repeats of an upgrade or a cancel, also in the next call
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-type-released]
configure:
  TFP1: &gap { at_least: 120ms + 4 * ($allowance + $action_time) }
  TFP6: *gap
  TFP5: { at_least: 1min + 16 * $action_time }
  TFP8: { at_least: 1min + 16 * $action_time }
variations:
  - { name: upgrade-by-peer, opening: call-as-caller, change: check-ordinary, closing: peer-hangs-up }
  - { name: upgrade-by-user, opening: call-as-caller, change: check-ordinary, closing: user-hangs-up }
  - { name: cancel-by-user, opening: upgraded-call, change: check-emergency, closing: user-hangs-up }
  - { name: cancel-by-peer, opening: upgraded-call, change: check-emergency, closing: peer-hangs-up }
preamble:
  - use: $opening
  - use: $change
steps:
  - use: $closing
  - user: upgrade
    call_type: emergency
  - user: downgrade
  - use: call-as-callee
  - expect: nothing
    for: max(TFP1, TFP6) * 1.3 + 2 * $allowance
  - use: check-private-call
