format: 1
id: private-call/emergency-is-requested
title: A user who asks for an emergency private call gets one
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-emergency-requested]
steps:
  - use: dial
    with: { call_type: emergency, sent_type: EMERGENCY PRIVATE CALL }
