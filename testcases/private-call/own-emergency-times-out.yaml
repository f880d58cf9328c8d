format: 1
id: private-call/own-emergency-times-out
title: The user's emergency call ends its emergency after TFP8, however often it is accepted
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-times-out, private-upgrade-acked]
configure:
  TFP8: { to: 1s + 8 * ($allowance + $action_time), at_least: 1s + 8 * ($allowance + $action_time), at_most: 4min }
  TFP5: { at_least: 2 * TFP8 + 10s }
preamble:
  - use: emergency-as-caller
steps:
  - send: PRIVATE CALL ACCEPT
    at: TFP8 / 2
    before: TFP8
  - expect: PRIVATE CALL ACCEPT ACK
    requirement: private-upgrade-acked
  - expect: nothing
    for: TFP8 * 9/8
    from: established
  - use: check-ordinary
