format: 1
id: priority-id/device-is-corrected
title: PRIORITY ENDED with another identifier ends the device's priority and sets the call type
profiles: [mcptt-priority-id]
tags: [priority-id]
requirements: [priority-ended-adopted, ended-priority-listed]
peers: [other]
variations:
  - { name: emergency-to-basic, old: emergency, new: basic, id: absent }
  - { name: peril-to-basic, old: imminent peril, new: basic, id: absent }
  - { name: peril-to-emergency, old: imminent peril, new: emergency, id: 815 }
  - { name: emergency-to-peril, old: emergency, new: imminent peril, id: 815 }
  - { name: emergency-to-emergency, old: emergency, new: emergency, id: 815 }
  - { name: peril-to-peril, old: imminent peril, new: imminent peril, id: 815 }
preamble:
  - use: join-call
    with: { call_type: $old, priority_id: 4711 }
steps:
  - send: GROUP CALL PRIORITY ENDED
    ies: { call_type: $new, priority_id: $id, last_change_time: $start + 2s, last_change_user: $other }
  # The text does not say that the new identifier is stored.
  - call: { priority_id: any }
  - use: check-call
  - use: check-ended
    with: { call_type: $old, priority_id: 4711 }
    requirement: ended-priority-listed
