format: 1
id: broadcast/group-call-after-broadcast
title: A group call after a peer's broadcast is a call of its own
profiles: [mcptt, mcptt-priority-id]
tags: [broadcast, group-call]
requirements: [call-originated]
preamble:
  - use: hear-broadcast
  - send: GROUP CALL BROADCAST END
steps:
  - use: enter-by-originating
