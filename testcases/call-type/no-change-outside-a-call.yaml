format: 1
id: call-type/no-change-outside-a-call
title: Upgrading and downgrading do nothing once the user has left
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [call-type-released, unexpected-change-ignored]
preamble:
  - use: join-call
    with: { call_type: imminent peril }
  - user: release
steps:
  - user: upgrade
    call_type: emergency
  - user: downgrade
  - use: check-out-of-call
