format: 1
id: floor/talk-time-is-limited
title: A talker is stopped after T206 and T207
description: T206 starts with the user's speech, for which the case allows half a second.
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-talk-time-limited]
configure:
  T206: { to: 500ms + 8 * ($allowance + $action_time), at_most: 1min }
  T207: { to: 400ms, at_most: 1min }
preamble:
  - use: talk
steps:
  - expect: FLOOR RELEASE
    between: [T206 + T207, T206 + T207 + 500ms]
    timer: T206 and T207
