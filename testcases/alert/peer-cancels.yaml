format: 1
id: alert/peer-cancels
title: A listed user's cancel is acknowledged, and that user is forgotten
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-cancel-acked]
official: { mcptt: 7.1.10/4 }
configure:
  TFE1: { at_least: 1s + 8 * $allowance }
preamble:
  - use: hear-alert
steps:
  - send: GROUP EMERGENCY ALERT CANCEL
    before: TFE1
    from: alerted
  - expect: GROUP EMERGENCY ALERT CANCEL ACK
    ies: { originating_user: $peer }
  - use: hear-alert
