format: 1
id: private-call/upgrade-is-repeated
title: An unanswered upgrade is repeated up to the limit, and then the whole call is over
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-repeated]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min + 32 * $action_time }
preamble:
  - use: call-as-caller
  - use: check-ordinary
steps:
  - use: repeats
    with: { message: PRIVATE CALL SETUP REQUEST, gap: TFP1, copies: CFP1 }
  - user: downgrade
  - use: check-private-call-over
