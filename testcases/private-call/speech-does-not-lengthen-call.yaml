format: 1
id: private-call/speech-does-not-lengthen-call
title: RTP in an established call does not restart TFP5
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-max-duration]
configure:
  TFP5: { to: 1s + 24 * ($allowance + $action_time), at_least: 1s + 24 * ($allowance + $action_time), at_most: 2min }
preamble:
  - use: call-as-callee
steps:
  - send: RTP
    at: TFP5 / 2
    before: TFP5
  - expect: nothing
    for: TFP5 * 9/8
    from: established
  - use: check-private-call-over
