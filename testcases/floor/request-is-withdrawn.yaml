format: 1
id: floor/request-is-withdrawn
title: Letting go before the floor is won sends Floor Release and stops the requests
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-request-withdrawn]
preamble:
  - use: floor-slow-requests
  - use: floor-join
  - send: RTP
steps:
  - use: request-floor
  - user: ptt_release
    before: T201 * C201
  - expect: FLOOR RELEASE
    ies: { user_id: $device, ssrc: $own_ssrc }
  - expect: nothing
    for: T201 * 1.5
  - use: floor-has-no-arbitrator
