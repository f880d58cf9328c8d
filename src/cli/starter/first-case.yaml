format: 1
id: my-cases/probe-is-answered
title: A device in a call answers a probe within 1/12 s
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [group-call]
requirements: [probe-answered]       # `mcxtest list requirements` names them

# A deviation here is inconclusive, not a failure.
preamble:
  - use: join-call                   # a built-in fragment: a peer announces a call, and the device joins

steps:
  - send: GROUP CALL PROBE
  - expect: GROUP CALL ANNOUNCEMENT  # IEs that are not named must have the call's values
    ies: { probe_response: present }
    within: 1/12 s
