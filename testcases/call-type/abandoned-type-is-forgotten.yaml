format: 1
id: call-type/abandoned-type-is-forgotten
title: The type of a call that the user gave up while probing does not carry over
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [call-type-released, probe-repeated]
configure:
  TFG1: { to: 400ms + 4 * ($allowance + $action_time), at_least: 50ms + 4 * ($allowance + $action_time) }
preamble:
  - use: start-probing
    with: { call_type: emergency }
  - user: release
    before: TFG1
  - wait: TFG1 * 9/8 + $allowance
    from: probe
steps:
  - use: originate-call
