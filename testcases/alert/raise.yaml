format: 1
id: alert/raise
title: An alert is repeated every TFE2, acknowledged or not, until the user cancels it
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [alert]
requirements: [alert-sent, alert-repeated, alert-cancelled]
official:
  mcptt: [7.1.9/1, 7.1.9/2, 7.1.9/3]
  mcvideo: [7.3.1/1, 7.3.1/2, 7.3.1/3]
configure:
  TFE2: { to: 1s, at_least: 100ms + 4 * $allowance, at_most: 10s }
steps:
  - use: raise-alert
  - send: GROUP EMERGENCY ALERT ACK
    ies: { originating_user: $device }
  - requirement: alert-repeated
    steps:
      - expect: GROUP EMERGENCY ALERT
        at: TFE2
        from: alert
      - expect: GROUP EMERGENCY ALERT
        at: TFE2
  - requirement: alert-cancelled
    steps:
      - user: cancel_alert
      - expect: GROUP EMERGENCY ALERT CANCEL
      - expect: nothing
        for: TFE2 * 1.2 + 2 * $allowance
