format: 1
id: floor/request-is-withdrawn
title: Letting go before the floor is won sends Floor Release and stops the requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-request-withdrawn]
configure:
  T201: { at_least: 20ms + 2 * ($allowance + $action_time) }
preamble:
  - use: floor-timers
  - use: join-call
  - use: quiet-floor
steps:
  - use: request-floor
  - user: ptt_release
    before: T201 * C201
  - expect: FLOOR RELEASE
  - expect: nothing
    for: T201 * (C201 + 1)
