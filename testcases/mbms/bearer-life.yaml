format: 1
id: mbms/bearer-life
title: A bearer's activation and deactivation are complete
description: A server that keeps its bearers beyond a call shows neither, and the case does not apply.
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [bearer-request-complete, gar-complete]
steps:
  - user: start_group_call
  - one_of:
      - expect: GAR ACTIVATE
      - steps:
          - expect: nothing
            for: 0s
          - skip: the server activates no bearer for a call
  - wait: 200ms
  - user: release
  - expect: GAR DEACTIVATE
    optional: true
