format: 1
id: alert/leaves-call-alone
title: An alert and its cancel do not change the type of a call that is going on
profiles: [mcptt, mcptt-priority-id]
tags: [alert, call-type]
requirements: [$rule]
configure:
  TFE1: { at_least: 1s + 8 * ($allowance + $action_time) }
anchors:
  - &peers { raise: hear-alert, cancel: hear-cancel, rule: unexpected-message-discarded }
  - &own { raise: raise-alert, cancel: cancel-alert, rule: alert-state-per-group }
variations:
  - { <<: *peers, name: peers-in-basic-call, type: basic }
  - { <<: *peers, name: peers-in-emergency, type: emergency }
  - { <<: *own, name: own-in-basic-call, type: basic }
  - { <<: *own, name: own-in-emergency, type: emergency }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - use: $raise
  - use: check-call
  - use: $cancel
  - use: check-call
