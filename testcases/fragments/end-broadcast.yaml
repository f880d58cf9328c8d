format: 1
fragment: end-broadcast
description: The user ends their own broadcast.
steps:
  - user: release
  - expect: GROUP CALL BROADCAST END
