format: 1
id: floor/release-of-unheard-talker
title: Floor Release does not free a floor that the device has not heard anybody take
description: A callee starts out listening. On an idle floor it would grant the request.
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-falls-idle, floor-requested]
preamble:
  - use: floor-timers
  - use: floor-long-t203
  - use: call-as-callee
  - use: quiet-floor
steps:
  - send: FLOOR RELEASE
  - wait: 20ms + $allowance
  - send: FLOOR REQUEST
    before: T203
    from: established
  - expect: nothing
    for: 150ms
  - use: request-floor
    requirement: floor-requested
