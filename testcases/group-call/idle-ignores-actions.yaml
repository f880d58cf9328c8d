format: 1
id: group-call/idle-ignores-actions
title: Accepting, rejecting or releasing with no call does nothing
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [unexpected-action-ignored]
steps:
  - user: accept
  - user: reject
  - user: release
  - use: check-out-of-call
  - use: check-idle
