format: 1
id: private-call/answer-to-another-call
title: An ACCEPT or a REJECT with another call identifier changes nothing
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [$rule]
variations:
  - { name: accept, answer: PRIVATE CALL ACCEPT, rule: private-accept-acked }
  - { name: reject, answer: PRIVATE CALL REJECT, rule: private-reject-obeyed }
preamble:
  - use: dial
steps:
  - send: $answer
    ies: { call_id: ($call.call_id + 256) % 65536 }
    adopt: false
  - send: $answer
    ies: { call_id: ($call.call_id + 1) % 65536 }
    adopt: false
    before: TFP1
  - expect: PRIVATE CALL SETUP REQUEST
    within: TFP1 + $response
