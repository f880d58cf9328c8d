format: 1
id: private-call/emergency-from-alert
title: While the user's alert stands, a private call is an emergency on the caller's side
profiles: [mcptt, mcptt-priority-id]
tags: [private-call, alert]
requirements: [private-emergency-from-alert, private-emergency-established]
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - user: raise_alert
  - expect: GROUP EMERGENCY ALERT
steps:
  - use: call-as-caller
    with: { sent_type: EMERGENCY PRIVATE CALL }
  - use: check-emergency
    requirement: private-emergency-established
