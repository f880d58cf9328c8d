format: 1
id: floor/ssrc-field
title: Floor Taken and the Floor Granted of a hand-over have the SSRC field
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-names-ssrc]
peers: [other]
variations:
  - { name: taken, shown: 1 }
  - { name: pre-emption, shown: 2 }
  - { name: from-queue, shown: 3 }
preamble:
  - use: floor-needs-queueing
    when: $shown == 3
  - use: floor-join
  - use: request-floor
  - use: floor-taken
    when: $shown > 1
  - use: floor-ask-to-queue
    when: $shown == 3
steps:
  - expect: FLOOR TAKEN
    ies: { subject_ssrc: $own_ssrc }
    within: (T201 + $allowance) * C201 + $response
    when: $shown == 1
  - send: FLOOR REQUEST
    ies: { floor_indicator: 4096 }
    save: { asker_ssrc: ssrc }
    when: $shown == 2
  - user: ptt_release
    when: $shown == 3
  - expect: FLOOR GRANTED
    ies: { subject_ssrc: $asker_ssrc }
    when: $shown > 1
