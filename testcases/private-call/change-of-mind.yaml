format: 1
id: private-call/change-of-mind
title: An upgrade right after a cancel stops the repeats of the cancel
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-cancel-sent, private-upgrade-sent]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
  TFP1: &gap { at_least: 120ms + 4 * ($allowance + $action_time) }
  TFP6: *gap
preamble:
  - use: call-as-caller
  - use: check-ordinary
steps:
  - user: downgrade
    before: TFP1 * (CFP1 - 1)
  - expect: PRIVATE EMERGENCY CALL CANCEL
  - requirement: private-upgrade-sent
    steps:
      - user: upgrade
        call_type: emergency
        before: TFP6 * (CFP6 - 1)
      - expect: PRIVATE CALL SETUP REQUEST
      - send: PRIVATE CALL ACCEPT
        before: TFP1 * (CFP1 - 1)
      - expect: PRIVATE CALL ACCEPT ACK
      - expect: nothing
        for: max(TFP1, TFP6) * 1.3 + 2 * $allowance
      - use: check-private-call
