format: 1
id: group-call/release-while-probing
title: A release stops the probes, no call is announced, and the device is idle after TFG1
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [group-call]
requirements: [probing-released, released-probe-expiry]
configure:
  TFG1:
    to: 400ms + 4 * ($allowance + $action_time)
    at_least: 20ms + 4 * $allowance + 2 * $action_time
preamble:
  - use: start-probing
steps:
  - user: release
    before: TFG1
  - expect_no: GROUP CALL PROBE
    for: TFG1 * 9/8 + $allowance
  - use: check-idle
    requirement: released-probe-expiry
official: { mcptt: 7.1.3/1 }
