format: 1
id: call-type/type-stays-with-its-call
title: An emergency in a group call does not carry over to a private call, nor the other way round
profiles: [mcptt, mcptt-priority-id]
tags: [call-type, private-call]
requirements: [call-type-released, private-setup-sent]
configure:
  TFP5: { at_least: 1min }
  TFP8: { at_least: 1min }
preamble:
  - use: emergency-as-caller
  - use: peer-hangs-up
steps:
  - use: originate-call
  - user: upgrade
    call_type: emergency
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { call_type: emergency, last_change_time: any, priority_id: any }
  - user: release
  - use: dial
    requirement: private-setup-sent
