format: 1
id: private-call/caller-hangs-up-while-ringing
title: RELEASE while ringing is acknowledged, and so is its repeat
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-ringing-released]
official: { mcptt: 7.2.5/2 }
configure:
  TFP7: { at_least: 500ms + 4 * $allowance }
preamble:
  - use: ring
steps:
  - repeat: 2
    steps:
      - send: PRIVATE CALL RELEASE
        before: TFP7
      - expect: PRIVATE CALL RELEASE ACK
  - user: accept
  - expect: nothing
    for: 150ms
