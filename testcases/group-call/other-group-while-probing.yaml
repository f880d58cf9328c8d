format: 1
id: group-call/other-group-while-probing
title: Another group's announcement is no answer to the device's probe
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [other-group-ignored]
preamble:
  - use: start-probing
steps:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { group_id: $foreign_group, probe_response: present }
    before: TFG1
  - wait: TFG1
    from: probe
  - expect: GROUP CALL ANNOUNCEMENT
    new_call: true
    ies: { originating_user: $device }
