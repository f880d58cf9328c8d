format: 1
id: priority-id/answered-priority-times-out
title: A priority that comes with the answer to a probe starts TFG13
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [probe-answer-starts-timer]
configure:
  TFG13: { to: 2s, at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  MaxDuration: { at_least: TFG13 + 1min }
preamble:
  - use: start-probing
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, call_start_time: $now - 10s, probe_response: present }
    before: TFG1
    label: answered
steps:
  - use: check-priority-times-out
    with: { timer: TFG13, since: $answered }
