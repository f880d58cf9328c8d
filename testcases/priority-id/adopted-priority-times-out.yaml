format: 1
id: priority-id/adopted-priority-times-out
title: A priority that is adopted during the call starts TFG13
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [$rule]
peers: [other]
configure:
  TFG13: { to: 2s, at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  MaxDuration: { at_least: TFG13 + 1min }
variations:
  - { name: from-announcement, message: GROUP CALL ANNOUNCEMENT, rule: adopted-change-starts-timer }
  - { name: from-priority-ended, message: GROUP CALL PRIORITY ENDED, rule: priority-ended-adopted }
preamble:
  - use: join-call
steps:
  - send: $message
    by: other
    ies: { call_type: emergency }
    label: raised
  - call: { priority_id: any }
  - use: check-priority-times-out
    with: { timer: TFG13, since: $raised }
