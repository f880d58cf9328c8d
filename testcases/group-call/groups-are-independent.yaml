format: 1
id: group-call/groups-are-independent
title: A call in one group leaves the call in another as it is
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [groups-are-independent]
description: A device may be limited to one call at a time, so only the first call is checked.
preamble:
  - use: join-call
steps:
  - send: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { group_id: $other_group, call_type: emergency }
  - use: check-call
