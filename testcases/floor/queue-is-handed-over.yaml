format: 1
id: floor/queue-is-handed-over
title: A UE that has handed its queue over releases the floor after its next talk burst
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-queue-handed-over]
peers: [other]
preamble:
  - use: floor-needs-queueing
  - use: talk
  - use: floor-two-waiting
  - use: floor-hand-over
  - send: RTP
    ies: { ssrc: $grantee_ssrc }
    before: T205 * C205
  - wait: 20ms + $allowance
  - use: take-floor
steps:
  - user: ptt_release
  - expect: FLOOR RELEASE
