format: 1
id: private-call/manual-caller-waits
title: After its last request a manual caller waits for the answer, but not for ever
description: The wait is TFP9 in the later MCPTT texts and TFP2 in the others, so the case needs the two equal.
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-caller-waits]
configure:
  TFP2: { to: 1s, at_least: 400ms + 8 * $allowance + 2 * $action_time, at_most: 1min }
  TFP9: { to: TFP2, at_least: TFP2, at_most: TFP2 }
variations:
  - { name: answered-in-time, in_time: true }
  - { name: answered-too-late, in_time: false }
preamble:
  - use: dial
    with: { mode: manual }
  - repeat: CFP1 - 1
    steps:
      - expect: PRIVATE CALL SETUP REQUEST
        within: TFP1 + $response
        label: last_copy
  - expect: PRIVATE CALL SETUP REQUEST
    at: TFP1
    optional: true
    only: [mcvideo]
    label: last_copy
steps:
  - when: $in_time
    steps:
      - send: PRIVATE CALL ACCEPT
        at: (TFP1 + TFP2) * 7/8 - $allowance
        before: TFP1 + TFP2
        from: last_copy
      - expect: PRIVATE CALL ACCEPT ACK
  - when: $in_time == false
    steps:
      - send: PRIVATE CALL ACCEPT
        at: TFP1 + TFP2 * 9/8 + $allowance
        from: last_copy
      - expect: nothing
        for: 150ms
