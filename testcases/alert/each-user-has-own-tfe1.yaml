format: 1
id: alert/each-user-has-own-tfe1
title: Each user is forgotten after a TFE1 of their own, which a cancel stops
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-forgotten, alert-acked-once]
peers: [other, third]
configure:
  TFE1: { to: 1s, at_least: 800ms + 16 * $allowance, at_most: 1min }
variations:
  - { name: no-own-alert, own: false }
  - { name: own-alert, own: true }
preamble:
  - use: raise-alert
    when: $own
  - use: hear-alert
    with: { user: $third }
  - use: hear-alert
    with: { user: $other }
  - use: hear-alert
  - let: { first: $alerted }
  - use: hear-cancel
    with: { user: $third }
  - wait: TFE1 / 2
  - use: hear-alert
    with: { user: $third }
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $other }
    before: $first + TFE1 * 3/4
steps:
  - wait: $first + TFE1 * 9/8 + $allowance
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $third }
  - send: GROUP EMERGENCY ALERT
    ies: { originating_user: $other }
    before: $first + TFE1 * 3/2
  - expect: nothing
    for: 50ms
    requirement: alert-acked-once
  - use: hear-alert
