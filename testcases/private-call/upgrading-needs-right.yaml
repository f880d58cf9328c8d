format: 1
id: private-call/upgrading-needs-right
title: A user who may not make emergency private calls cannot upgrade one
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-upgrade-needs-right]
lacks: [emergency-private-call]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: call-as-callee
steps:
  - user: upgrade
    call_type: emergency
  - expect: nothing
    for: 200ms
