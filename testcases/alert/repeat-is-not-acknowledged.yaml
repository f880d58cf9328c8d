format: 1
id: alert/repeat-is-not-acknowledged
title: A repeat within TFE1 is not acknowledged and restarts TFE1; after that the user is forgotten
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-acked-once, alert-forgotten]
official: { mcptt: [7.1.10/2, 7.1.10/3] }
configure:
  TFE1: { to: 1s, at_least: 800ms + 16 * $allowance, at_most: 1min }
preamble:
  - use: hear-alert
steps:
  - repeat: 2
    steps:
      - send: GROUP EMERGENCY ALERT
        at: TFE1 * 7/8 - $allowance
        before: TFE1
        from: alerted
        label: alerted
  - expect: nothing
    for: TFE1 * 9/8
  - use: hear-alert
    requirement: alert-forgotten
