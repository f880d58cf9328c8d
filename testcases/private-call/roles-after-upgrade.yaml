format: 1
id: private-call/roles-after-upgrade
title: Once a call is upgraded, all later messages name the upgrading user as caller
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [$rule, private-release-sent, private-release-acked]
configure:
  TFP5: { at_least: 1min + 16 * $action_time }
  TFP8: { at_least: 1min + 16 * $action_time }
anchors:
  - &own { opening: call-as-callee, upgrade: user-upgrades, rule: private-upgrade-sent }
  - &peers { opening: call-as-caller, upgrade: peer-upgrades, rule: private-upgrade-answered }
variations:
  - { <<: *own, name: own-cancelled-by-user, cancel: user-cancels }
  - { <<: *own, name: own-cancelled-by-peer, cancel: peer-cancels }
  - { <<: *peers, name: peers-cancelled-by-peer, cancel: peer-cancels }
  - { <<: *peers, name: peers-over-own, opening: upgraded-call, cancel: peer-cancels }
steps:
  - use: $opening
  - use: $upgrade
  - use: $cancel
  - use: user-hangs-up
    requirement: private-release-sent
  - use: $opening
  - use: $upgrade
  - use: peer-hangs-up
    requirement: private-release-acked
