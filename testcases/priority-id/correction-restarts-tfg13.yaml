format: 1
id: priority-id/correction-restarts-tfg13
title: A priority that PRIORITY ENDED puts in place of another has a whole TFG13
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-ended-adopted]
peers: [other]
configure:
  TFG13: { to: 2s, at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  MaxDuration: { at_least: 2 * TFG13 + 1min }
variations:
  - { name: basic-to-peril, old: basic, new: imminent peril }
  - { name: peril-to-emergency, old: imminent peril, new: emergency }
  - { name: emergency-to-emergency, old: emergency, new: emergency }
preamble:
  - use: join-call
    with: { call_type: $old }
steps:
  - send: GROUP CALL PRIORITY ENDED
    by: other
    ies: { call_type: $new, priority_id: 815 }
    at: TFG13 / 4
    label: raised
  - call: { priority_id: any }
  - use: check-priority-times-out
    with: { timer: TFG13, since: $raised }
