format: 1
id: floor/request-after-accepting
title: A user who had to accept the call can then ask for the floor
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-requested, floor-is-taken]
official: { mcptt: 7.1.5/1 }
configure:
  user_ack_required: true
preamble:
  - use: floor-join
steps:
  - use: take-floor
