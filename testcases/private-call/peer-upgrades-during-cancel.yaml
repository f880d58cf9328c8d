format: 1
id: private-call/peer-upgrades-during-cancel
title: The peer's upgrade stops the repeats of a CANCEL
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-answered]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: upgraded-call
  - use: check-emergency
steps:
  - send: PRIVATE CALL SETUP REQUEST
    ies: { caller: $peer, callee: $device }
    before: TFP6 * (CFP6 - 1)
  - expect: PRIVATE CALL ACCEPT
  - expect: nothing
    for: TFP6 * 1.3 + 2 * $allowance
  - use: check-private-call
