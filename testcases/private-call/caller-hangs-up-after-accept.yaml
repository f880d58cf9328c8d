format: 1
id: private-call/caller-hangs-up-after-accept
title: RELEASE in place of the ACCEPT ACK is acknowledged, stops the repeats and ends a manual call
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-ringing-released]
configure:
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
preamble:
  - use: ring
  - user: accept
    before: TFP2
  - expect: PRIVATE CALL ACCEPT
steps:
  - send: PRIVATE CALL RELEASE
    before: TFP4 * CFP4
  - expect: PRIVATE CALL RELEASE ACK
  - expect: nothing
    for: TFP4 * 1.3 + 2 * $allowance
  - use: check-private-call-over
