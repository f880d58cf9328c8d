format: 1
id: group-call/max-duration-as-originator
title: The originator leaves its call after MaxDuration
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [max-duration]
configure:
  MaxDuration: { to: 3s, at_least: 2s + 2 * $clock_error, at_most: 2min }
preamble:
  - use: originate-call
steps:
  - use: check-call-ends
    with: { end: $start + MaxDuration, margin: MaxDuration / 10 + 200ms + $allowance }
