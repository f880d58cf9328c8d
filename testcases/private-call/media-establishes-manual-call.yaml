format: 1
id: private-call/media-establishes-manual-call
title: The caller's RTP establishes a call that the user has accepted
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-established-by-media]
configure:
  TFP4: { to: 120ms + 4 * ($allowance + $action_time), at_least: 20ms + 2 * $allowance + $action_time }
  TFP5: { at_least: 1min }
preamble:
  - use: ring
  - user: accept
    before: TFP2
  - expect: PRIVATE CALL ACCEPT
    label: accepted
steps:
  - use: caller-talks
  - expect_no: PRIVATE CALL ACCEPT
    for: TFP4 * 1.3 + 2 * $allowance
  - use: check-private-call
