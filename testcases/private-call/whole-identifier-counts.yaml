format: 1
id: private-call/whole-identifier-counts
title: Call identifiers are stored and compared with both their octets
profiles: [mcptt, mcptt-priority-id, mcvideo]
tags: [private-call]
requirements: [private-same-id-ignored, private-auto-accepted, private-release-acked]
configure:
  TFP5: { at_least: 1min }
variations:
  - { name: high-octet, first: 0, step: 0x100 }
  - { name: low-octet, first: 0xfffe, step: 1 }
  - { name: top-bit, first: 0x7fff, step: 0x8000 }
steps:
  - use: private-timers
  - repeat: 2
    steps:
      - send: PRIVATE CALL SETUP REQUEST
        new_call: true
        ies: { call_id: $first + ($round - 1) * $step }
      - expect: PRIVATE CALL ACCEPT
      - send: PRIVATE CALL ACCEPT ACK
        before: TFP4 * CFP4
      - use: peer-hangs-up
        requirement: private-release-acked
