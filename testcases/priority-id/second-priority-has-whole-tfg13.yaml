format: 1
id: priority-id/second-priority-has-whole-tfg13
title: A priority lasts its own TFG13, however the ones before it ended
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-times-out]
peers: [other]
configure:
  TFG13: { to: 2s, at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  MaxDuration: { at_least: 2 * TFG13 + 1min }
preamble:
  - use: join-call
    with: { call_type: emergency }
  - send: GROUP CALL EMERGENCY END
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: imminent peril }
  - send: GROUP CALL IMMINENT PERIL END
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - send: GROUP CALL PRIORITY ENDED
    ies: { call_type: basic }
  - wait: TFG13 / 4
steps:
  - send: GROUP CALL ANNOUNCEMENT
    by: other
    ies: { call_type: emergency }
    label: raised
  - use: check-priority-times-out
    with: { timer: TFG13, since: $raised }
