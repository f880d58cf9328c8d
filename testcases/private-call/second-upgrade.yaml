format: 1
id: private-call/second-upgrade
title: Each upgrade and each cancel in a call is repeated in full, and so is the release after them
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements:
  [private-upgrade-repeated, private-upgrade-sent, private-upgrade-acked, private-cancel-repeated,
   private-release-repeated]
configure:
  TFP5: &long { at_least: 1min + 16 * $action_time + 4 * (TFP1 * CFP1 + TFP6 * CFP6) }
  TFP8: *long
variations:
  - { name: as-caller, opening: dial-manually, by_user: false }
  - { name: as-callee, opening: ring, by_user: true }
preamble:
  - use: brisk-repeats
  - use: $opening
  - use: user-accepts
    when: $by_user
  - when: not $by_user
    steps:
      - send: PRIVATE CALL ACCEPT
      - expect: PRIVATE CALL ACCEPT ACK
  - use: check-ordinary
  - use: peer-rejects
steps:
  - repeat: 2
    steps:
      - wait: 20ms + 2 * $allowance
      - use: check-ordinary
        requirement: private-upgrade-sent
      - use: all-copies-with-sdp
        with: { message: PRIVATE CALL SETUP REQUEST, gap: TFP1, copies: CFP1, sdp: $offer }
      - send: PRIVATE CALL ACCEPT
        before: TFP1
      - expect: PRIVATE CALL ACCEPT ACK
        requirement: private-upgrade-acked
      - requirement: private-cancel-repeated
        steps:
          - use: check-emergency
          - use: all-copies
            with: { message: PRIVATE EMERGENCY CALL CANCEL, gap: TFP6, copies: CFP6 }
          - send: PRIVATE EMERGENCY CALL CANCEL ACK
            before: TFP6
  - requirement: private-release-repeated
    steps:
      - use: check-private-call
      - use: all-copies
        with: { message: PRIVATE CALL RELEASE, gap: TFP3, copies: CFP3 }
