format: 1
id: call-type/next-call-is-basic
title: The type of a released call does not carry over to the next one
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [call-type-released]
configure:
  TFG5: 1s
preamble:
  - use: join-call
    with: { call_type: emergency }
  - user: release
  - wait: TFG5 * 9/8 + $allowance
steps:
  - use: originate-call
