format: 1
id: private-call/overtaken-change-is-dropped
title: An upgrade or a cancel that was overtaken is not repeated when the call returns to that type
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [$rule]
configure:
  TFP1: &gap { to: 120ms + 4 * ($allowance + $action_time), at_least: 120ms + 4 * ($allowance + $action_time) }
  TFP6: *gap
  TFP5: { at_least: 1min + 16 * $action_time }
  TFP8: { at_least: 1min + 16 * $action_time }
anchors:
  - &cancel { opening: upgraded-call, change: check-emergency, back: peer-cancels }
variations:
  - { <<: *cancel, name: cancel-by-own-upgrade, overtaking: user-upgrades, rule: private-upgrade-sent }
  - { <<: *cancel, name: cancel-by-peers-upgrade, overtaking: peer-upgrades, rule: private-upgrade-answered }
  - name: upgrade-by-own-cancel
    opening: call-as-caller
    change: check-ordinary
    overtaking: user-cancels
    back: peer-upgrades
    rule: private-cancel-sent
preamble:
  - use: $opening
  - use: $change
steps:
  - use: $overtaking
  - use: $back
  - expect: nothing
    for: max(TFP1, TFP6) * 1.3 + 2 * $allowance
