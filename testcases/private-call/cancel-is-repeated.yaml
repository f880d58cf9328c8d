format: 1
id: private-call/cancel-is-repeated
title: An unanswered CANCEL is repeated up to the limit, and then the whole call is over
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-repeated]
official: { mcptt: 7.2.3/2 }
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min + 32 * $action_time }
  TFP8: { at_least: 1min + 32 * $action_time }
preamble:
  - use: upgraded-call
  - use: check-emergency
steps:
  - use: repeats
    with: { message: PRIVATE EMERGENCY CALL CANCEL, gap: TFP6, copies: CFP6 }
  - user: upgrade
    call_type: emergency
  - use: check-private-call-over
