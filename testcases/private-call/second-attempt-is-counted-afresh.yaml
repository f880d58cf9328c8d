format: 1
id: private-call/second-attempt-is-counted-afresh
title: A manual call that the user gives up and makes again is requested and released in full
# Not MCVideo, where how the first call ends has a single source and so must not fail the second.
profiles: [mcptt, mcptt-priority-id]
tags: [private-call]
requirements: [private-setup-repeated, private-release-repeated]
configure:
  TFP3: { to: 50ms + 4 * $allowance + $action_time, at_least: 20ms + 2 * $allowance + $action_time }
preamble:
  - use: brisk-repeats
steps:
  - repeat: 2
    steps:
      - use: dial-manually
      - use: all-copies-with-sdp
        with: { message: PRIVATE CALL SETUP REQUEST, gap: TFP1, copies: CFP1, sdp: $offer }
      - requirement: private-release-repeated
        steps:
          - user: release
            before: 1s + 8 * ($allowance + $action_time)
          - expect: PRIVATE CALL RELEASE
          - use: all-copies
            with: { message: PRIVATE CALL RELEASE, gap: TFP3, copies: CFP3 }
          - send: PRIVATE CALL RELEASE ACK
            before: TFP3
