format: 1
id: private-call/upgrade-is-rejected
title: After a rejected upgrade the call goes on as an ordinary one
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-rejected]
official: { mcptt: 7.2.3/1 }
rights: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-caller
  - use: check-ordinary
steps:
  - send: PRIVATE CALL REJECT
    before: TFP1 * CFP1
  - expect: nothing
    for: TFP1 * 1.3 + 2 * $allowance
  - use: check-ordinary
