format: 1
id: call-type/join-raised
title: The device takes the call type and last change of the call that it joins
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [$rule, priority-id-stored]
peers: [other]
configure:
  user_ack_required: $asks
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
variations:
  - { name: emergency, type: emergency, asks: false, rule: joined-type-adopted }
  - { name: imminent-peril, type: imminent peril, asks: false, rule: joined-type-adopted }
  - { name: accepted-basic, type: basic, asks: true, rule: pending-type-stored }
  - { name: accepted-emergency, type: emergency, asks: true, rule: pending-type-stored }
  - { name: accepted-imminent-peril, type: imminent peril, asks: true, rule: pending-type-stored }
steps:
  - use: long-call
  - send: GROUP CALL ANNOUNCEMENT
    ies:
      call_type: $type
      call_start_time: $now - 10s
      last_change_time: $now - 5s
      last_change_user: $other
      confirm_mode: present
  - user: accept
    when: $asks
  - expect: GROUP CALL ACCEPT
  - use: check-call
official: { mcptt: [7.1.8/1, 7.1.8/2] }
