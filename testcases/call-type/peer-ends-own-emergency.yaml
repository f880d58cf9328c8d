format: 1
id: call-type/peer-ends-own-emergency
title: A peer can end the emergency that the device raised
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [emergency-end-obeyed]
preamble:
  - use: originate-call
    with: { call_type: emergency }
steps:
  - send: GROUP CALL EMERGENCY END
    ies: { last_change_time: $start, last_change_user: $peer }
  - use: check-call
