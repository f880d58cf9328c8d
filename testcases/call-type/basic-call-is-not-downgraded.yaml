format: 1
id: call-type/basic-call-is-not-downgraded
title: Downgrading a basic call does nothing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [unexpected-change-ignored]
preamble:
  - use: join-call
steps:
  - user: downgrade
  - expect: nothing
    for: 150ms
  - use: check-call
