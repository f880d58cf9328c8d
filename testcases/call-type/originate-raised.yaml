format: 1
id: call-type/originate-raised
title: A call can start as an emergency or an imminent peril
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [initial-call-type]
variations:
  - { name: emergency, type: EMERGENCY GROUP CALL }
  - { name: imminent-peril, type: IMMINENT PERIL GROUP CALL }
steps:
  - use: originate-call
    with: { call_type: $type }
  - use: check-call
official: { mcptt: [7.1.7/1, 7.1.7/2] }
