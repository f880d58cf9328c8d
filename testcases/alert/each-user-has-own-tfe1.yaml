format: 1
id: alert/each-user-has-own-tfe1
title: Each user is forgotten after a TFE1 of their own, whatever happens meanwhile
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-forgotten, alert-acked-once]
peers: [early, repeater, canceller]
configure:
  TFE1: { to: 1s, at_least: 600ms + 16 * $allowance + 6 * $action_time, at_most: 1min }
  TFE2: { to: 1s, at_least: 100ms + 4 * $allowance, at_most: 10s }
variations:
  - { name: then-own-alert, own: false, change: raise-alert }
  - { name: during-own-alert, own: true, change: cancel-alert }
preamble:
  - use: raise-alert
    when: $own
  - use: hear-alert
    with: { user: $early }
  - wait: TFE1 / 2
  - use: hear-alert
    with: { user: $canceller }
  - use: hear-alert
    with: { user: $repeater }
  - use: hear-alert
  - let: { first: $alerted }
  # About halfway through, one user repeats, one cancels and starts again, and one is forgotten.
  - wait: TFE1 * 7/16
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $repeater }
  - use: hear-cancel
    with: { user: $canceller }
  - use: hear-alert
    with: { user: $canceller }
  - wait: TFE1 / 8
  - use: $change
steps:
  - wait: $first + TFE1 * 9/8 + $allowance
  - use: hear-alert
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $canceller }
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $repeater }
    before: $first + TFE1 * 23/16
  - expect: nothing
    for: 50ms
    requirement: alert-acked-once
