format: 1
id: call-type/originated-type-times-out
title: A call that started raised becomes basic when its time is up
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [downgrade-timer-started]
configure:
  $limit: { to: 3s + 2 * $action_time, at_least: 2s + TFG1 + 2 * ($clock_error + $action_time), at_most: 2min }
  MaxDuration: { at_least: $limit + 1min }
variations:
  - { name: emergency, type: emergency, limit: EmergencyCallCancel }
  - { name: imminent-peril, type: imminent peril, limit: ImminentPerilCallCancel }
preamble:
  - use: originate-call
    with: { call_type: $type }
steps:
  - use: check-type-times-out
    with: { end: $call.last_change_time + $limit, margin: $limit / 10 + 200ms + $allowance }
