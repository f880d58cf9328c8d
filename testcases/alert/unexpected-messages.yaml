format: 1
id: alert/unexpected-messages
title: A cancel for an unlisted user, and either acknowledgement, get no answer
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-unexpected-ignored]
steps:
  - send: GROUP EMERGENCY ALERT CANCEL
  - send: GROUP EMERGENCY ALERT ACK
  - send: GROUP EMERGENCY ALERT CANCEL ACK
  - user: cancel_alert
  - expect: nothing
    for: 200ms
