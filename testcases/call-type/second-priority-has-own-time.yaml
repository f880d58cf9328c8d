format: 1
id: call-type/second-priority-has-own-time
title: A raised type goes on when those before it would have run out, however they ended
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [adopted-change-starts-timer]
rights: [$right]
peers: [other]
configure:
  $limit: { to: 30s, at_least: 10s + 4 * ($clock_error + $allowance + $action_time) }
  MaxDuration: { at_least: $limit + 1min }
anchors:
  - &old_priority
    send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, last_change_time: $raised, last_change_user: $other }
variations:
  - name: emergency
    type: emergency
    limit: EmergencyCallCancel
    end: GROUP CALL EMERGENCY END
    right: end-others-emergency
  - name: imminent-peril
    type: imminent peril
    limit: ImminentPerilCallCancel
    end: GROUP CALL IMMINENT PERIL END
    right: end-others-imminent-peril
preamble:
  - use: join-call
    with: { started: $now - $limit - 10s }
  - let: { raised: $now - $limit + 1500ms + 2 * ($clock_error + $allowance + $action_time) }
  - *old_priority
  - send: $end
  - *old_priority
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: basic, last_change_user: $other }
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, last_change_time: $raised, last_change_user: $peer }
  - user: downgrade
    before: $raised + $limit - 1s - $clock_error
  - expect: $end
    ies: { last_change_time: any, last_change_user: $device }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, last_change_time: $now }
  - wait: $raised + $limit + 1200ms + $clock_error + $allowance
  - use: check-call
