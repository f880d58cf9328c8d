format: 1
id: private-call/next-call-is-with-another-user
title: After another user's call, the user's own goes to the one who is called
# Not MCVideo, where how the first call ends has a single source and so must not fail the second.
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-setup-sent]
peers: [other]
configure:
  TFP5: { at_least: 1min }
preamble:
  - use: private-timers
  - send: PRIVATE CALL SETUP REQUEST
    by: other
  - expect: PRIVATE CALL ACCEPT
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4 * CFP4
  - use: peer-hangs-up
steps:
  - use: call-as-caller
  - use: user-hangs-up
