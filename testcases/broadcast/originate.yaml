format: 1
id: broadcast/originate
title: The user's broadcast is announced at once, with no probe
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [broadcast]
requirements: [broadcast-sent]
official: { mcptt: 7.1.11/1 }
steps:
  - use: start-broadcast
