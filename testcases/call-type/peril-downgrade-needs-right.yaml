format: 1
id: call-type/peril-downgrade-needs-right
title: A user with no right to do so cannot end another user's imminent peril
profiles: [mcptt, mcvideo]
tags: [call-type]
requirements: [peril-downgrade-needs-right]
lacks: [end-others-imminent-peril]
preamble:
  - use: join-call
    with: { call_type: imminent peril }
steps:
  - user: downgrade
  - expect: nothing
    for: 200ms
  - use: check-call
