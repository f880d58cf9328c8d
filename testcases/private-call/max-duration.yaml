format: 1
id: private-call/max-duration
title: A private call lasts TFP5, and then ends with no message
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-max-duration]
configure:
  TFP5: { to: 1s + 24 * ($allowance + $action_time), at_least: 1s + 24 * ($allowance + $action_time), at_most: 2min }
variations:
  - { name: caller-before, setup: call-as-caller, is_over: false }
  - { name: caller-after, setup: call-as-caller, is_over: true }
  - { name: callee-before, setup: call-as-callee, is_over: false }
  - { name: callee-after, setup: call-as-callee, is_over: true }
preamble:
  - use: $setup
steps:
  - when: $is_over == false
    steps:
      - user: release
        at: TFP5 * 7/8 - $allowance - $action_time
        before: TFP5
      - expect: PRIVATE CALL RELEASE
  - when: $is_over
    steps:
      - expect: nothing
        for: TFP5 * 9/8
      - use: check-private-call-over
