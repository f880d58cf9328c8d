format: 1
id: private-call/upgrades-do-not-lengthen-call
title: Upgrades and cancels neither restart nor stop TFP5
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-max-duration]
configure:
  TFP5: { to: 1s + 16 * ($allowance + $action_time), at_least: 1s + 16 * ($allowance + $action_time), at_most: 2min }
  TFP8: { at_least: TFP5 }
preamble:
  - use: call-as-callee
  - wait: TFP5 / 4
  - send: PRIVATE CALL SETUP REQUEST
  - use: check-ordinary
  - use: peer-rejects
  - use: user-upgrades
  - use: user-cancels
  - use: peer-upgrades
  - use: peer-upgrades
  - use: peer-cancels
  - use: peer-cancels
steps:
  - expect: nothing
    for: TFP5 * 9/8
    from: established
  - user: upgrade
    call_type: emergency
  - use: check-private-call-over
