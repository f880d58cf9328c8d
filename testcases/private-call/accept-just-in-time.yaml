format: 1
id: private-call/accept-just-in-time
title: A call that is accepted just before TFP2 runs out is not rejected while it waits for the ACCEPT ACK
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-user-accepts]
configure:
  TFP2: { to: 1s, at_least: 400ms + 8 * ($allowance + $action_time), at_most: 1min }
  TFP4: { at_least: TFP2 / 4 + 2 * ($allowance + $action_time) }
  TFP5: { at_least: 1min }
preamble:
  - use: ring
steps:
  - user: accept
    at: TFP2 * 7/8 - $allowance - 2 * $action_time
    before: TFP2
  - expect: PRIVATE CALL ACCEPT
    label: accepted
  - expect: nothing
    for: TFP2 * 9/8
    from: ringing
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
    from: accepted
  - use: check-private-call
