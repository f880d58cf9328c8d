format: 1
id: priority-id/corrected-type-can-be-ended
title: After PRIORITY ENDED, the END of the new type ends it
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-ended-id-stored]
variations:
  - { name: basic-to-emergency, old: basic, new: emergency, end: GROUP CALL EMERGENCY END }
  - { name: basic-to-peril, old: basic, new: imminent peril, end: GROUP CALL IMMINENT PERIL END }
  - { name: peril-to-emergency, old: imminent peril, new: emergency, end: GROUP CALL EMERGENCY END }
  - { name: emergency-to-peril, old: emergency, new: imminent peril, end: GROUP CALL IMMINENT PERIL END }
  - { name: emergency-to-emergency, old: emergency, new: emergency, end: GROUP CALL EMERGENCY END }
  - { name: peril-to-peril, old: imminent peril, new: imminent peril, end: GROUP CALL IMMINENT PERIL END }
peers: [other]
preamble:
  - use: join-call
    with: { call_type: $old }
steps:
  - send: GROUP CALL PRIORITY ENDED
    by: other
    ies: { call_type: $new, priority_id: 815 }
  - use: check-call
  - send: $end
  - use: check-call
