format: 1
id: alert/new-call-is-emergency
title: A new group call is an emergency while the user's alert stands, and not after it
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [alert, call-type]
requirements: [alert-makes-emergency]
rights: [emergency-call]
variations:
  - { name: standing, cancelled: false, type: emergency }
  - { name: cancelled, cancelled: true, type: basic }
preamble:
  - use: long-call
  - use: raise-alert
  - when: $cancelled
    steps:
      - user: cancel_alert
      - expect: GROUP EMERGENCY ALERT CANCEL
steps:
  - user: start_group_call
  - expect: GROUP CALL PROBE
  - wait: TFG1
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { call_type: $type }
