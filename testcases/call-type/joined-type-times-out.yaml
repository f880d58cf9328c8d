format: 1
id: call-type/joined-type-times-out
title: A raised type that the device joined lasts only what is left of its time, however often it is announced
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [$rule, $remainder, downgrade-timer-started]
peers: [other]
configure:
  $limit: { to: 30s, at_least: 3s + 2 * ($clock_error + $action_time) }
  MaxDuration: { at_least: $limit + 1min }
  user_ack_required: $asks
anchors:
  - &emergency
    { type: emergency, limit: EmergencyCallCancel, rule: emergency-times-out, remainder: emergency-time-remainder }
  - &peril
    { type: imminent peril, limit: ImminentPerilCallCancel, rule: peril-times-out, remainder: peril-time-remainder }
variations:
  - { <<: *emergency, name: emergency, asks: false, confirms: false }
  - { <<: *peril, name: imminent-peril, asks: false, confirms: false }
  - { <<: *emergency, name: accepted-emergency, asks: true, confirms: false }
  - { <<: *peril, name: accepted-imminent-peril, asks: true, confirms: true }
preamble:
  - let: { raised: $now - $limit + 2s + 2 * ($clock_error + $action_time) }
  - use: announce-call
    with:
      call_type: $type
      started: $raised - 10s
      changed_at: $raised
      changed_by: $other
      confirm_mode: $confirms
steps:
  - send: GROUP CALL ANNOUNCEMENT
    before: $call.last_change_time + $limit - $clock_error
  - use: check-type-times-out
    with: { end: $call.last_change_time + $limit }
