format: 1
id: call-type/rejected-type-is-forgotten
title: The type of a rejected call does not carry over to the next one
profiles: [mcptt, mcptt-priority-id, mcptt-draft, mcvideo]
tags: [call-type]
requirements: [call-type-released]
configure:
  user_ack_required: true
  TFG4: { at_least: 200ms + 4 * ($allowance + $action_time) }
  TFG5: 1s
preamble:
  - send: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency }
  - user: reject
    before: TFG4
  - wait: TFG5 * 9/8 + $allowance
steps:
  - use: originate-call
