format: 1
id: private-call/needs-right
title: A user who may not make private calls starts none
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-call-needs-right]
lacks: [private-call]
steps:
  - user: start_private_call
  - expect: nothing
    for: 200ms
