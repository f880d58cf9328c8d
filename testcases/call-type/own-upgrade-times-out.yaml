format: 1
id: call-type/own-upgrade-times-out
title: The device's own upgrade lasts its time from the moment of the upgrade
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [upgrade-starts-timer]
configure:
  $limit: { to: 3s, at_least: 2s + 2 * $clock_error, at_most: 2min }
  MaxDuration: { at_least: $limit + 1min }
variations:
  - { name: emergency, type: emergency, limit: EmergencyCallCancel }
  - { name: imminent-peril, type: imminent peril, limit: ImminentPerilCallCancel }
preamble:
  - use: join-call
  - user: upgrade
    call_type: $type
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, last_change_time: current, last_change_user: $device }
steps:
  - use: check-type-times-out
    with: { end: $call.last_change_time + $limit, margin: $limit / 10 + 200ms + $allowance }
