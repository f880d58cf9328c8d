format: 1
id: private-call/second-caller-waits-afresh
title: A manual caller waits the whole time for an answer, however the calls before ended
description: The wait is TFP9 in the later MCPTT texts and TFP2 in the others, so the case needs the two equal.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-caller-waits]
configure:
  TFP1: { to: 50ms + 4 * $allowance + $action_time, at_least: 20ms + 2 * $allowance }
  TFP2: { to: 1s, at_least: 2 * TFP1 + 300ms + 8 * ($allowance + $action_time), at_most: 1min }
  TFP9: { to: TFP2, at_least: TFP2, at_most: TFP2 }
anchors:
  - &unanswered
    steps:
      - use: dial-manually
      - wait: TFP1 * (CFP1 + 1) + 2 * $allowance
preamble:
  - use: brisk-repeats
  - *unanswered
  - send: PRIVATE CALL REJECT
  - *unanswered
  - use: user-hangs-up
  - *unanswered
  - send: PRIVATE CALL ACCEPT
    before: TFP2 / 2
  - expect: PRIVATE CALL ACCEPT ACK
  - use: peer-hangs-up
  - wait: TFP2 / 4
steps:
  - use: dial-manually
  - send: PRIVATE CALL ACCEPT
    at: (TFP1 * CFP1 + TFP2) * 7/8 - $allowance
    before: TFP1 * CFP1 + TFP2
  - expect: PRIVATE CALL ACCEPT ACK
