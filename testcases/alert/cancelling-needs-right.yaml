format: 1
id: alert/cancelling-needs-right
title: A user who may not cancel an alert sends no cancel
profiles: [mcptt, mcptt-priority-id]
tags: [alert]
requirements: [alert-needs-right]
lacks: [cancel-alert]
preamble:
  - use: raise-alert
steps:
  - user: cancel_alert
  - expect: nothing
    for: 200ms
  # Nothing else would stop the alert before the next case.
  - user: reset
