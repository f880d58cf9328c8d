format: 1
id: private-call/second-call-has-whole-tfp5
title: A call lasts its own TFP5, whenever the calls before it began
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-max-duration]
configure:
  TFP5: { to: 1s + 8 * ($allowance + $action_time), at_least: 1s + 8 * ($allowance + $action_time), at_most: 2min }
variations:
  - { name: as-caller, setup: call-as-caller }
  - { name: as-callee, setup: call-as-callee }
preamble:
  - use: call-as-caller
  - use: peer-hangs-up
  - use: call-as-callee
  - use: user-hangs-up
  - wait: TFP5 / 4
  - use: $setup
steps:
  - user: release
    at: TFP5 * 7/8 - $allowance - $action_time
    before: TFP5
  - expect: PRIVATE CALL RELEASE
