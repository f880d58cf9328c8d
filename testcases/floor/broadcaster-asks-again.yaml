format: 1
id: floor/broadcaster-asks-again
title: The originator of a broadcast who has let go can ask for the floor again
profiles: [mcptt, mcptt-priority-id]
tags: [floor, broadcast]
requirements: [floor-broadcaster-requests]
configure:
  TFB1: { at_least: 10s + 2 * T201 * C201 + 6 * $action_time }
preamble:
  - use: floor-timers
  - use: start-broadcast
  - use: floor-give-up
  - one_of:
      - steps:
          - expect: GROUP CALL BROADCAST END
            within: $now - $started
            from: started
          - skip: the device takes letting go of the button for the end of the broadcast
      - expect: nothing
        for: 0ms
steps:
  - use: request-floor
  - use: floor-taken
