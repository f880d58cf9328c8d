format: 1
id: own/emergency-call-answers-probe
title: The device answers a probe in an emergency call that it has joined
profiles: [mcptt]
tags: [group-call]
requirements: [probe-answered]
preamble:
  - use: announce-call
    with: { call_type: emergency }
steps:
  - send: GROUP CALL PROBE
  - expect: GROUP CALL ANNOUNCEMENT
    ies: { probe_response: present, call_type: emergency }
    within: 1/12 s
