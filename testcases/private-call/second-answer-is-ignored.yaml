format: 1
id: private-call/second-answer-is-ignored
title: Once the user has accepted a call, accepting or rejecting it does nothing
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-unexpected-ignored]
configure:
  TFP4: { at_least: 120ms + 4 * ($allowance + $action_time) }
  TFP5: { at_least: 1min }
preamble:
  - use: ring
  - user: accept
    before: TFP2
  - expect: PRIVATE CALL ACCEPT
    label: accepted
steps:
  - user: accept
    before: TFP4
  - expect: PRIVATE CALL ACCEPT
    at: TFP4
    from: accepted
  - user: reject
    before: TFP4 * (CFP4 - 1)
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
    from: accepted
  - user: accept
  - user: reject
  - use: check-private-call
