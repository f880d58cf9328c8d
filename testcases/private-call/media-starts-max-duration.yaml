format: 1
id: private-call/media-starts-max-duration
title: A call that RTP established ends after TFP5 too
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-max-duration]
configure:
  TFP5: { to: 1s + 24 * ($allowance + $action_time), at_least: 1s + 24 * ($allowance + $action_time), at_most: 2min }
preamble:
  - use: be-called
  - use: caller-talks
steps:
  - expect: nothing
    for: TFP5 * 9/8
  - use: check-private-call-over
