format: 1
id: group-call/member-ignores-actions
title: Calling, accepting or rejecting while in the call does nothing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-action-ignored]
preamble:
  - use: join-call
steps:
  - user: start_group_call
  - user: accept
  - user: reject
  - expect: nothing
    for: 150ms
  - use: check-call
