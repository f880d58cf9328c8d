format: 1
id: alert/leaves-call-alone
title: Alerts and their cancels do not change the type of a call that is going on
profiles: [mcptt, mcptt-priority-id]
tags: [alert, call-type]
requirements: [unexpected-message-discarded, alert-state-per-group]
configure:
  TFE1: { at_least: 1s + 8 * ($allowance + $action_time) }
variations:
  - { name: basic, type: basic }
  - { name: emergency, type: emergency }
preamble:
  - use: join-call
    with: { call_type: $type }
steps:
  - use: hear-alert
  - use: check-call
  - use: hear-cancel
  - use: check-call
  - requirement: alert-state-per-group
    steps:
      - use: raise-alert
      - use: cancel-alert
      - use: check-call
