format: 1
id: private-call/ordinary-call-has-no-location
title: The request for an ordinary call does not give the user's location
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-location-withheld]
steps:
  - use: private-timers
  - user: start_private_call
  - expect: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { location: absent }
