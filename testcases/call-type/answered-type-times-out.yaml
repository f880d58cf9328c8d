format: 1
id: call-type/answered-type-times-out
title: A raised type that comes with the answer to a probe lasts only what is left of its time
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [probe-answer-starts-timer]
configure:
  $limit: { to: 30s, at_least: 3s + 2 * $clock_error }
  MaxDuration: { at_least: $limit + 1min }
variations:
  - { name: emergency, type: emergency, limit: EmergencyCallCancel }
  - { name: imminent-peril, type: imminent peril, limit: ImminentPerilCallCancel }
preamble:
  - use: start-probing
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: $type, call_start_time: $now - $limit + 2s + 2 * $clock_error, probe_response: present }
    before: TFG1
steps:
  - use: check-type-times-out
    with: { end: $call.last_change_time + $limit }
