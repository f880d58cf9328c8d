format: 1
id: call-type/announced-type-times-out
title: A raised type that comes with an announcement lasts only what is left of its time
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [$rule]
peers: [other]
configure:
  $limit: { to: 30s, at_least: 3s + 2 * $clock_error }
  MaxDuration: { at_least: $limit + 1min }
anchors:
  - &emergency { type: emergency, limit: EmergencyCallCancel }
  - &peril { type: imminent peril, limit: ImminentPerilCallCancel }
variations:
  - { <<: *emergency, name: emergency, user: $other, merge: false, rule: adopted-change-starts-timer }
  - { <<: *peril, name: imminent-peril, user: $peer, merge: false, rule: adopted-change-starts-timer }
  - { <<: *emergency, name: merge, user: $other, merge: true, rule: merge-starts-timer, only: [mcptt] }
  - { <<: *peril, name: merge-imminent-peril, user: $other, merge: true, rule: merge-starts-timer, only: [mcptt] }
preamble:
  - use: join-call
    with: { started: $now - $limit - 10s }
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: $merge
    ies:
      call_type: $type
      call_start_time: $start
      last_change_time: $now - $limit + 2s + 2 * $clock_error
      last_change_user: $user
  - use: check-type-times-out
    with: { end: $call.last_change_time + $limit }
