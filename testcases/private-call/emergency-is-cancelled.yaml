format: 1
id: private-call/emergency-is-cancelled
title: Once its CANCEL is acknowledged, the call goes on as an ordinary one
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-sent, private-cancel-ack-obeyed]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: upgraded-call
steps:
  - use: check-emergency
  - send: PRIVATE EMERGENCY CALL CANCEL ACK
    before: TFP6 * (CFP6 - 1)
  - expect: nothing
    for: TFP6 * 1.3 + 2 * $allowance
    requirement: private-cancel-ack-obeyed
  - use: check-ordinary
