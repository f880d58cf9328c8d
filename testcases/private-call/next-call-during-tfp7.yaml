format: 1
id: private-call/next-call-during-tfp7
title: TFP7 keeps out neither a call with another identifier nor the user's own
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-same-id-ignored]
configure:
  TFP5: { at_least: 1min }
variations:
  - { name: from-peer, next: be-called }
  - { name: from-user, next: dial }
preamble:
  - use: call-as-callee
  - send: PRIVATE CALL RELEASE
  - expect: PRIVATE CALL RELEASE ACK
steps:
  - use: $next
