format: 1
id: private-call/second-call
title: However one call began and ended, the next has its own roles, mode, type, counters and timers
# Not MCVideo, where how the first call ends has a single source and so must not fail the second.
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements:
  [private-setup-sent, private-setup-repeated, private-accept-acked, private-auto-accepted, private-accept-repeated,
   private-release-sent, private-rings, private-user-accepts, private-release-acked]
anchors:
  - &earlier_call
    steps:
      - use: $opening
      - use: $closing
      # A timer that was left running now runs out visibly sooner than one that is started.
      - wait: 20ms + 2 * $allowance
variations:
  - { name: rejected-by-peer, opening: dial-manually, closing: peer-rejects }
  - { name: cancelled-by-user, opening: dial-manually, closing: user-hangs-up }
  - { name: rejected-by-user, opening: ring, closing: user-rejects }
  - { name: cancelled-by-peer, opening: ring, closing: peer-hangs-up }
  - { name: unanswered, opening: dial, closing: peer-is-gone }
  - { name: unacknowledged, opening: be-called, closing: peer-is-gone }
  - { name: own-emergency, opening: emergency-as-caller, closing: peer-hangs-up }
  - { name: peers-emergency, opening: emergency-as-callee, closing: user-hangs-up }
  - { name: upgraded, opening: upgraded-call, closing: user-hangs-up }
  - { name: long-ago, opening: manual-emergency-as-caller, closing: forget-private-call }
preamble:
  - use: brisk-repeats
  - *earlier_call
steps:
  - use: dial
  - use: all-copies-with-sdp
    with: { message: PRIVATE CALL SETUP REQUEST, gap: TFP1, copies: CFP1, sdp: $offer }
    requirement: private-setup-repeated
  - send: PRIVATE CALL ACCEPT
    before: TFP1
  - expect: PRIVATE CALL ACCEPT ACK
    requirement: private-accept-acked
  - use: peer-hangs-up
    requirement: private-release-acked
  - *earlier_call
  - use: be-called
    requirement: private-auto-accepted
  - use: all-copies-with-sdp
    with: { message: PRIVATE CALL ACCEPT, gap: TFP4, copies: CFP4, sdp: $answer_sdp }
    requirement: private-accept-repeated
  - send: PRIVATE CALL ACCEPT ACK
    before: TFP4
  # The call is an ordinary one, so this sends nothing.
  - user: downgrade
    only: [mcptt, mcptt-priority-id]
  - use: user-hangs-up
    requirement: private-release-sent
  - *earlier_call
  - use: ring
    requirement: private-rings
  - use: user-accepts
    requirement: private-user-accepts
  - user: downgrade
    only: [mcptt, mcptt-priority-id]
  - use: user-hangs-up
    requirement: private-release-sent
