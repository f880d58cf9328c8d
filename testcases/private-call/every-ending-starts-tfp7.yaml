format: 1
id: private-call/every-ending-starts-tfp7
title: However a call ends, a late copy of its request is ignored
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-same-id-ignored]
configure:
  TFP2: { to: 1s + 8 * ($allowance + $action_time), at_most: 1min }
  TFP5: { to: 1s + 8 * ($allowance + $action_time), at_most: 2min }
  TFP7: { to: 1s + 16 * ($allowance + $action_time), at_least: TFP5 / 4 + 400ms + 8 * ($allowance + $action_time) }
variations:
  - { name: user-rejects, ending: 1 }
  - { name: nobody-answers, ending: 2 }
  - { name: unusable-media, ending: 3 }
  - { name: user-hangs-up, ending: 4 }
  - { name: max-duration, ending: 5 }
preamble:
  - when: $ending <= 2
    steps:
      - use: ring
      - user: reject
        before: TFP2
        when: $ending == 1
      - wait: TFP2
        when: $ending == 2
      - expect: PRIVATE CALL REJECT
  - when: $ending == 3
    steps:
      - send: PRIVATE CALL SETUP REQUEST
        ies: { sdp: $unusable_sdp }
      - expect: PRIVATE CALL REJECT
  - when: $ending == 4
    steps:
      - use: call-as-callee
      - use: check-private-call
      - send: PRIVATE CALL RELEASE ACK
        before: TFP3 * (CFP3 - 1)
  - when: $ending == 5
    steps:
      - use: call-as-callee
      - wait: TFP5 * 9/8 + $allowance
steps:
  - send: PRIVATE CALL SETUP REQUEST
    at: 20ms + $allowance
    before: TFP7 / 2
  - expect: nothing
    for: 150ms
