format: 1
id: private-call/release-stops-cancel
title: The peer's RELEASE stops the repeats of a CANCEL
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-type-released]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: upgraded-call
  - use: check-emergency
steps:
  - send: PRIVATE CALL RELEASE
    before: TFP6 * (CFP6 - 1)
  - expect: PRIVATE CALL RELEASE ACK
  - expect: nothing
    for: TFP6 * 1.3 + 2 * $allowance
