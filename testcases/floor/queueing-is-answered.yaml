format: 1
id: floor/queueing-is-answered
title: The callee answers with mc_queueing only if it was offered
profiles: [mcptt, mcptt-priority-id]
tags: [floor, private-call]
requirements: [floor-sdp-queueing]
variations:
  - { name: offered, offer: default, answer: { pattern: "a=fmtp:.*mc_queueing" }, needs: true }
  - { name: not-offered, offer: $sdp_without_queueing, answer: { not: { pattern: mc_queueing } }, needs: false }
preamble:
  - use: floor-needs-queueing
    when: $needs
  - use: private-timers
steps:
  - send: PRIVATE CALL SETUP REQUEST
    new_call: true
    ies: { sdp: $offer }
  - expect: PRIVATE CALL ACCEPT
    ies: { sdp: $answer }
