format: 1
id: group-call/new-call-after-tfg5
title: After TFG5 the device has forgotten the call, and a new one starts with a probe
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [tfg5-expiry, call-left]
configure:
  TFG5: 1s
preamble:
  - use: join-call
steps:
  - user: release
  - wait: TFG5 * 9/8 + $allowance
  - use: originate-call
