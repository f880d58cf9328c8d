format: 1
id: alert/raising-needs-right
title: A user who may not raise an alert sends none
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-needs-right]
lacks: [raise-alert]
steps:
  - user: raise_alert
  - expect: nothing
    for: 200ms
